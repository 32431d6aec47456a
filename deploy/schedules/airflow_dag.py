"""Lariat's nightly fit as an Airflow 3 DAG. The worker needs SPARK_HOME and HADOOP_CONF_DIR."""
from datetime import datetime, timedelta, timezone

from airflow.providers.standard.operators.bash import BashOperator
from airflow.sdk import DAG

with DAG(
    dag_id="lariat_nightly",
    schedule="0 2 * * *",
    start_date=datetime(2025, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    # Each day starts from the model of the day before.
    max_active_runs=1,
) as dag:
    BashOperator(
        task_id="fit_and_publish",
        bash_command=(
            # A run that was started by hand may have no logical date.
            "/opt/lariat/deploy/nightly"
            " --date {{ macros.ds_add((dag_run.logical_date or dag_run.run_after) | ds, -1) }}"
            " --input hdfs:///data/clicks --models hdfs:///models/clicks"
            " --rows 1e7 --entries 2e9 --master yarn --deploy-mode cluster"
            " -- --loss logistic --lambda-ratio 0.001"
        ),
        retries=3,
        retry_delay=timedelta(minutes=30),
    )
