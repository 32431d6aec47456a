"""The race on the multinomial, Cox and Tweedie losses."""
