"""Routes of the rules resource."""

from fastapi import APIRouter

router = APIRouter()
