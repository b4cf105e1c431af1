"""Routes of the advice resource."""

from fastapi import APIRouter

router = APIRouter()
