"""cluster.yaml and the cloud variant, as far as they can be checked with no machine or network."""

import tomllib

import yaml
from ray.autoscaler._private.util import prepare_config, validate_config

from tests.cluster.manual import CHECKOUT, examples, shipped_configuration


def test_the_shipped_file_fits_rays_schema_and_keeps_every_worker():
    configuration = prepare_config(shipped_configuration())
    validate_config(configuration)
    [node_type] = configuration["available_node_types"].values()
    assert node_type["min_workers"] == len(configuration["provider"]["worker_ips"])
    assert configuration["auth_mode"] == "token"


def test_the_cloud_variant_fits_rays_schema():
    replaced, added = map(yaml.safe_load, examples("In a cloud"))
    configuration = shipped_configuration() | replaced
    for key, commands in added.items():
        configuration[key] += commands
    configuration = prepare_config(configuration)
    validate_config(configuration)
    assert set(configuration["available_node_types"]) == {"head", "worker"}


def test_what_is_copied_is_what_a_wheel_is_built_from():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    needed = ["pyproject.toml", project["project"]["readme"], "LICENSE", *packages]
    mounts = shipped_configuration()["file_mounts"]
    assert mounts == {f"~/.pitwolf/source/{name}": name for name in needed}
