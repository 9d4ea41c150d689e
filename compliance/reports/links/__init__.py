"""Link studies at short wave and by troposcatter as text and workbooks."""
