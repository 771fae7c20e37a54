"""What runs in an executor's Python processes. The driver only names its functions."""
