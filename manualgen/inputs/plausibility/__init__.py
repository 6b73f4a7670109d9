"""What is doubtful in inputs that could be read."""
