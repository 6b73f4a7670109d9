"""What is written for one condition, sequence or voyage, outside a build."""
