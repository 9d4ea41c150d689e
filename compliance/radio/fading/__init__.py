"""The statistics of fields that fade."""
