"""Routes of the mortality resource."""

from fastapi import APIRouter

router = APIRouter()
