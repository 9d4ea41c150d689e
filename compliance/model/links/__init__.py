"""Link studies at short wave and by troposcatter: the types."""
