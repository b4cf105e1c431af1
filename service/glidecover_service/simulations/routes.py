"""Routes of the simulations resource."""

from fastapi import APIRouter

router = APIRouter()
