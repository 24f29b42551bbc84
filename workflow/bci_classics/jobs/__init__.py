"""How a rule's job reaches its stage: in a worker process that outlives it, or in a process of its own."""
