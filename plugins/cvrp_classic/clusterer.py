"""What the classical clusterers share: their warm-up, and the instance without customers."""

from abc import ABC, abstractmethod

from cvrp import Context, Instance
from cvrp_kernels.toy import toy_instance


class ClassicalClusterer(ABC):
    """A clusterer whose method, :meth:`partition`, may assume that there is a customer."""

    @abstractmethod
    def partition(self, instance: Instance, context: Context) -> list[list[int]]:
        """Divide the customers, of which there is at least one, into a list for each vehicle."""

    def cluster(self, instance: Instance, context: Context) -> list[list[int]]:
        """Return a list of customers for each vehicle."""
        return self.partition(instance, context) if instance.num_customers else []

    def warm_up(self) -> None:
        """Compile the kernels by clustering a tiny instance."""
        self.cluster(toy_instance(), Context())
