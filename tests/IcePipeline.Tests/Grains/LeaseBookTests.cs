using IcePipeline.Grains.Queue;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

public sealed class LeaseBookTests
{
    private static readonly TimeSpan AlmostTheTerm = LeaseBook.Term - TimeSpan.FromSeconds(1);

    private readonly FakeTimeProvider time = new();
    private readonly LeaseBook book;

    public LeaseBookTests() => book = new LeaseBook(time);

    [Fact]
    public void A_lease_lasts_while_renewed_and_then_passes_to_another_worker()
    {
        Offer("run", 1);
        var first = book.Lease()!;
        for (var renewal = 0; renewal < 5; renewal++)
        {
            time.Advance(AlmostTheTerm);
            Assert.Null(book.Lease());
            Assert.True(book.Renew(first.Id));
        }

        time.Advance(LeaseBook.Term);
        var second = book.Lease()!;

        Assert.Equal(first.Shard, second.Shard);
        Assert.False(book.Renew(first.Id));

        // The late worker's word changes nothing.
        book.Complete(first.Id);
        book.Release(first.Id, "late");
        Assert.Equal([0], book.BacklogOf("run", "owner").Numbers);
        Assert.Null(book.Lease());

        book.Complete(second.Id);
        Assert.Empty(book.BacklogOf("run", "owner").Numbers);
    }

    [Fact]
    public void A_shard_offered_twice_is_leased_once()
    {
        Offer("run", 2);
        book.Lease();
        Offer("run", 2);

        Assert.Equal(1, book.Lease()!.Shard.Number);
        Assert.Null(book.Lease());
    }

    [Fact]
    public void A_small_campaign_does_not_wait_behind_a_large_one()
    {
        Offer("large", 100);
        book.Lease();
        Offer("small", 2);

        Assert.Equal(["small", "large", "small", "large", "large"], Enumerable.Range(0, 5).Select(_ => book.Lease()!.Shard.Run));
    }

    [Fact]
    public void A_shard_that_keeps_failing_fails_its_own_run_only()
    {
        Offer("run", 1);
        for (var failure = 0; failure < 3; failure++)
        {
            Assert.Null(book.BacklogOf("run", "owner").Failure);
            book.Release(book.Lease()!.Id, failure: null);
            book.Release(book.Lease()!.Id, "the disk is full");
        }

        Offer("other", 1);
        Assert.Equal("the disk is full", book.BacklogOf("run", "owner").Failure);
        Assert.Equal("other", book.Lease()!.Shard.Run);
        Assert.Null(book.Lease());
    }

    [Fact]
    public void Withdrawing_a_run_ends_its_leases()
    {
        Offer("run", 2);
        var lease = book.Lease()!;
        book.Withdraw("run");

        Assert.False(book.Renew(lease.Id));
        Assert.Equal(0, book.Depth);
    }

    private void Offer(string run, int shards)
    {
        for (var number = 0; number < shards; number++)
        {
            book.Offer(new Shard(run, "owner", number, "kind", "{}", 0));
        }
    }
}
