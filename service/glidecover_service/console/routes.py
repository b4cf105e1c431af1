"""Routes of the console resource."""

from fastapi import APIRouter

router = APIRouter()
