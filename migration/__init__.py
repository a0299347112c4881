"""Who sends what to whom: topologies, policies, the wire format, archive and coordinator."""
