"""What Python calls. Each solve makes a job, and reads its events."""
