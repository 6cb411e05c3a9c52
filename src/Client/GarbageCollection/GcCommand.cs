using System.CommandLine;
using IcePipeline.Campaigns.GarbageCollection;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Client.GarbageCollection;

internal static class GcCommand
{
    private const int MaxGraceDays = 36500, MaxNamed = 10;

    public static Verb Create()
    {
        var grace = Options.WithDefault("--grace-days", 7.0, "Remove only what an earlier gc, at least this long ago, found unneeded too. 0 removes it at once.");
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be freed, and change nothing." };
        return new Verb("gc", "Free the store of traced frames, training examples and checkpoints that no result, unfinished work or schedule needs.", "icepipe gc --dry-run")
        {
            grace, dryRun, LocalCampaigns.StoreOption,
        }.Does(async call =>
        {
            var days = call.Get(grace) is >= 0 and <= MaxGraceDays and var given ? given : throw new UnusableInputException($"--grace-days must be from 0 to {MaxGraceDays}.");
            var location = call.Get(LocalCampaigns.StoreOption) ?? LocalCampaigns.DefaultStore();
            var store = Locations.IsLocation(location) ? Locations.OpenStore(Locations.Resolve(location)) : throw new UnusableInputException("--store must be a folder or az://CONTAINER/PREFIX.");
            var collector = new GarbageCollector(store, async () => await store.ListCampaignsAsync(), TimeProvider.System, TimeSpan.FromDays(days), call.Get(dryRun));
            Collected collected;
            using (var bar = call.Progress())
            {
                collected = await Task.Run(() => collector.CollectAsync((done, total) => bar.Report("Collecting", done, total), call.Cancellation));
            }

            return call.Answer(collected, Lines(collected, days));
        });
    }

    private static IEnumerable<string> Lines(Collected collected, double days)
    {
        foreach (var folder in collected.GoneResults.Take(collected.Freed.Entries + collected.InGrace.Entries > 0 ? MaxNamed : 0))
        {
            yield return $"The result in {folder} is gone, or cannot be seen from here, so nothing is kept for it.";
        }

        yield return $"{(collected.DryRun ? "Would free" : "Freed")} {Size(collected.Freed)}. Entries still needed: {collected.NeededEntries:N0}.";
        if (collected.InGrace.Entries > 0)
        {
            yield return $"Not needed, but kept until gc has found them so for {days} days: {Size(collected.InGrace)}.";
        }

        if (collected.Postponed.Entries > 0)
        {
            yield return $"Left for later, since a running campaign or job ({string.Join(", ", collected.Running.Take(MaxNamed))}) may reuse them: {Size(collected.Postponed)}.";
        }

        if (collected.DryRun)
        {
            yield return "This was a dry run: nothing was removed, and no grace period began.";
        }
    }

    private static string Size(Amount amount) => $"{amount.Bytes / 1e6:N1} MB in {amount.Entries:N0} {(amount.Entries == 1 ? "entry" : "entries")}";
}
