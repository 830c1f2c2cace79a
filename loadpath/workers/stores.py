"""The database and the file store, as the API and every worker open them."""

from loadpath.workers.config import Config
from loadpath.workers.database import Database
from loadpath.workers.files import FileStore
from loadpath.workers.keys import KeyStore
from loadpath.workers.projects import ProjectStore
from loadpath.workers.runs import RunStore
from loadpath.workers.tasks import TaskStore


class Stores:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.database = Database(config.database_url)
        self.database.migrate()
        self.files = FileStore(config.store_url)
        self.keys = KeyStore(self.database)
        self.projects = ProjectStore(self.database, config)
        self.runs = RunStore(self.database, config)
        self.tasks = TaskStore(self.database, config)
