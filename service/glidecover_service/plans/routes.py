"""Routes of the plans resource."""

from fastapi import APIRouter

router = APIRouter()
