"""Routes of the studies resource."""

from fastapi import APIRouter

router = APIRouter()
