# A Ray cluster on machines that you reach by SSH. From this folder: ray up cluster.yaml
# docs/cluster.md has the whole way from here to a result.

cluster_name: pitwolf

provider:
  type: local
  head_ip: 192.0.2.11                      # edit
  worker_ips: [192.0.2.12, 192.0.2.13]     # edit

auth:
  ssh_user: ubuntu                         # edit
  ssh_private_key: ~/.ssh/pitwolf          # edit; Ray copies this key to the head

# Nothing below needs editing.

auth_mode: token

file_mounts:
  ~/.pitwolf/source/pyproject.toml: pyproject.toml
  ~/.pitwolf/source/README.md: README.md
  ~/.pitwolf/source/LICENSE: LICENSE
  ~/.pitwolf/source/cli: cli
  ~/.pitwolf/source/islands: islands
  ~/.pitwolf/source/migration: migration
  ~/.pitwolf/source/pitwolf: pitwolf
  ~/.pitwolf/source/problem: problem
rsync_exclude: [__pycache__]

# The head builds a wheel and notes its libraries' versions. The workers install just those.
cluster_synced_files: [~/.pitwolf/release]

# After a failed setup `ray down` no longer finds the head, so an earlier cluster stops first.
initialization_commands:
  - ~/.pitwolf/bin/ray stop 2>/dev/null || true

setup_commands:
  - >-
    cd ~/.pitwolf && test -x venv/bin/pip && test "$(venv/bin/python -V)" = "$(python3 -V)"
    || python3 -m venv --clear ~/.pitwolf/venv
  - ~/.pitwolf/venv/bin/pip uninstall -qqy pitwolf

head_setup_commands:
  - cd ~/.pitwolf && rm -rf release && venv/bin/pip wheel -q --no-deps -w release ./source
  # Ray's copying never deletes, so a file that you remove would otherwise stay in the next wheel.
  - find ~/.pitwolf/source -mindepth 2 -delete
  - cd ~/.pitwolf && venv/bin/pip install -q release/*.whl
  - cd ~/.pitwolf && venv/bin/pip freeze --exclude pitwolf > release/versions.txt
  - ~/.pitwolf/venv/bin/python -Pm islands.nodes add-commands

worker_setup_commands:
  - cd ~/.pitwolf && venv/bin/pip install -q -c release/versions.txt release/*.whl
  - rm -r ~/.pitwolf/release

# Each node takes the address that SSH reached it at; Ray's own guess can be another network's.
head_start_ray_commands:
  - ~/.pitwolf/bin/ray stop
  - ~/.pitwolf/venv/bin/python -Pm islands.nodes check-workers
  # Ray's newer autoscaler loses a worker of a fixed list. With usage reports off, Ray still sends
  # one to say so, unless it has no address for it.
  - >-
    RAY_enable_autoscaler_v2=0 RAY_USAGE_STATS_REPORT_URL=nowhere
    ~/.pitwolf/venv/bin/ray start --head --port=6379
    --node-ip-address=$(echo $SSH_CONNECTION | cut -d' ' -f3)
    --autoscaling-config=~/ray_bootstrap_config.yaml
    --include-dashboard=false --disable-usage-stats
  - ~/.pitwolf/venv/bin/python -Pm islands.nodes await-workers

worker_start_ray_commands:
  - ~/.pitwolf/venv/bin/python -Pm islands.nodes stop
  - >-
    ~/.pitwolf/venv/bin/ray start --address=$RAY_HEAD_IP:6379
    --node-ip-address=$(echo $SSH_CONNECTION | cut -d' ' -f3)
    --disable-usage-stats
