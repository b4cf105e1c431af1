"""`python -m glidecover_service` is the `glidecover` command."""

from glidecover_service.cli import main

main()
