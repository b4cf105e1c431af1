"""The routes of the studies: each resolves its request, has `glidecover.studies` answer it, and presents that."""
