FROM python:3.11-slim-bookworm AS build
ENV PATH=/opt/infodyn/bin:$PATH
WORKDIR /src
COPY requirements.txt ./
RUN python -m venv /opt/infodyn \
    && pip install --no-cache-dir --no-compile --requirement requirements.txt
COPY pyproject.toml README.md LICENSE ./
COPY assets assets
COPY infodyn infodyn
RUN pip install --no-cache-dir --no-compile --no-deps . \
    && pip uninstall --yes pip

FROM python:3.11-slim-bookworm
COPY --from=build /opt/infodyn /opt/infodyn
# /dev/shm stays writable when the root is read-only; the workers' locks go there.
ENV PATH=/opt/infodyn/bin:$PATH \
    PYTHONPYCACHEPREFIX=/opt/bytecode \
    TMPDIR=/dev/shm \
    OPENBLAS_NUM_THREADS=1 \
    INFODYN_HOST=0.0.0.0 \
    INFODYN_CACHE_DIR=/cache
# Running the program once compiles just what it uses, the standard library included.
RUN python -c "import infodyn.cli, infodyn.server.run, gunicorn.app.base, gunicorn.workers.gthread; \
import infodyn.server.jobs.worker, infodyn.tables.formats.matlab, infodyn.tables.formats.workbook; \
from infodyn.dashboard.data.jobs import example_job; example_job(); \
infodyn.server.run.create_server(); infodyn.optimize('C', 1, max_dissipation=2)" \
    && install --directory --owner 10001 --group 10001 /cache
USER 10001:10001
VOLUME /cache
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["python", "-c", \
    "import http.client, os, sys; \
server = http.client.HTTPConnection('127.0.0.1', int(os.getenv('INFODYN_PORT') or 8050), timeout=5); \
server.request('GET', '/healthz'); sys.exit(server.getresponse().status != 200)"]
CMD ["infodyn", "serve", "--no-browser"]
