"""The database: its tables, transactions and upgrades, and the keys and bytes that it stores."""
