"""The parts of `RDD`. Each class adds one kind of operation to the one before, and only `RDD` has instances."""
