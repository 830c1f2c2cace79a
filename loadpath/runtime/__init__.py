"""What the process needs: forking, a quick start, and the module names of earlier releases."""
