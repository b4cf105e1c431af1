"""The Glidecover service: HTTP API, workers and command line."""
