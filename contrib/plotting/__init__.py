"""Pictures of a result folder. The command is contrib/plot.py."""
