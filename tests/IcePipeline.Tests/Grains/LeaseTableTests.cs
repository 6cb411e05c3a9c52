using IcePipeline.Grains.Queue;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

public sealed class LeaseTableTests
{
    private static readonly TimeSpan AlmostTheTerm = LeaseTable.DefaultTerm - TimeSpan.FromSeconds(1);

    private readonly FakeTimeProvider time = new();
    private readonly LeaseTable table;

    public LeaseTableTests() => table = new LeaseTable(time);

    [Fact]
    public void A_lease_lasts_while_renewed_and_then_passes_to_another_worker()
    {
        Offer("run", 1);
        var first = table.Lease()!;
        for (var renewal = 0; renewal < 5; renewal++)
        {
            time.Advance(AlmostTheTerm);
            Assert.Null(table.Lease());
            Assert.True(table.Renew(first.Id));
        }

        time.Advance(LeaseTable.DefaultTerm);
        var second = table.Lease()!;

        Assert.Equal(first.Shard, second.Shard);
        Assert.False(table.Renew(first.Id));

        // The late worker's word changes nothing.
        table.Complete(first.Id);
        table.Release(first.Id, "late");
        Assert.Equal([0], table.BacklogOf("run", "owner").Numbers);
        Assert.Null(table.Lease());

        table.Complete(second.Id);
        Assert.Empty(table.BacklogOf("run", "owner").Numbers);
    }

    [Fact]
    public void A_shard_offered_twice_is_leased_once()
    {
        Offer("run", 2);
        table.Lease();
        Offer("run", 2);

        Assert.Equal(1, table.Lease()!.Shard.Number);
        Assert.Null(table.Lease());
    }

    [Fact]
    public void A_small_campaign_does_not_wait_behind_a_large_one()
    {
        Offer("large", 100);
        table.Lease();
        Offer("small", 2);

        Assert.Equal(["small", "large", "small", "large", "large"], Enumerable.Range(0, 5).Select(_ => table.Lease()!.Shard.Run));
    }

    [Fact]
    public void A_shard_that_keeps_failing_fails_its_own_run_only()
    {
        Offer("run", 1);
        for (var failure = 0; failure < 3; failure++)
        {
            Assert.Null(table.BacklogOf("run", "owner").Failure);
            table.Release(table.Lease()!.Id, failure: null);
            table.Release(table.Lease()!.Id, "the disk is full");
        }

        Offer("other", 1);
        Assert.Equal("the disk is full", table.BacklogOf("run", "owner").Failure);
        Assert.Equal("other", table.Lease()!.Shard.Run);
        Assert.Null(table.Lease());
    }

    [Fact]
    public void Withdrawing_a_run_ends_its_leases()
    {
        Offer("run", 2);
        var lease = table.Lease()!;
        table.Withdraw("run");

        Assert.False(table.Renew(lease.Id));
        Assert.Equal(0, table.Depth);
    }

    private void Offer(string run, int shards)
    {
        for (var number = 0; number < shards; number++)
        {
            table.Offer(new Shard(run, "owner", number, "kind", "{}", 0));
        }
    }
}
