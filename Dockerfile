FROM python:3.11-slim

ENV PATH=/opt/plane/bin:$PATH \
    PIP_NO_CACHE_DIR=1 \
    PLANE_CACHE_DIR=/var/cache/plane \
    PLANE_DATA_DIR=/var/lib/plane \
    PYTHONUNBUFFERED=1

COPY requirements/run.txt /tmp/run.txt
RUN python -m venv /opt/plane && pip install --no-deps --requirement /tmp/run.txt

RUN --mount=target=/source pip install --no-deps /source \
    && useradd --uid 10001 --home-dir /var/lib/plane plane \
    && install -d -o plane -g plane -m 700 /var/lib/plane /var/cache/plane

USER plane
WORKDIR /var/lib/plane
# Compiled now, so that a new worker is ready in seconds. On another kind of processor it compiles again.
RUN python -c "from rostering.engine.search import warm_up; warm_up()"

EXPOSE 8000
CMD ["plane", "web", "--host", "0.0.0.0"]
