"""Routes of the censuses resource."""

from fastapi import APIRouter

router = APIRouter()
