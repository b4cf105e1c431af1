FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY model model
COPY service service
COPY migrations migrations
RUN python -m venv /opt/glidecover \
    && /opt/glidecover/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/glidecover /opt/glidecover
# A named volume takes its owner from the folder that it covers, so the folders are made here.
RUN useradd --uid 10001 --create-home glidecover \
    && install -d -o glidecover -m 0700 /home/glidecover/.cache /home/glidecover/.glidecover
USER 10001
WORKDIR /home/glidecover
ENV PATH=/opt/glidecover/bin:$PATH
# The embedded database. Without a volume it would be erased with the container.
VOLUME /home/glidecover/.glidecover
EXPOSE 8000
CMD ["glidecover", "serve", "--host", "0.0.0.0"]
