using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;
using IcePipeline.Common;

namespace IcePipeline.Benchmarks;

/// <summary>Campaign after campaign on three silos, with a random fault every few writes. The seed fixes the faults, though not the races.</summary>
internal sealed class Soak(Invocation call, Random random)
{
    // A campaign makes about 150 writes to a blob store. With a folder store it is held at its 24 or more reads of frames instead.
    private const int MostWritesBetween = 30, MostReadsBetween = 8;

    private static readonly Fault[] OnFolderStore = [Fault.FolderStoreAway, Fault.KillOne, Fault.FolderStoreAway, Fault.KillAll, Fault.FolderStoreAway, Fault.Drain];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Fault> done = [];
    private int campaigns;

    private enum Fault
    {
        KillOne,
        KillAggregators,
        KillAll,
        Drain,
        Freeze,
        StorageAway,
        FolderStoreAway,
        FullDisk,
    }

    public static Verb Create()
    {
        var (faults, seed) = (Options.WithDefault("--faults", 100, "How many faults."), Options.WithDefault("--seed", 1, "Chooses the faults and their moments."));
        const string description = "Disturb three silos at random, with their store on Azurite and then in a folder, and compare each result with an undisturbed one.";
        return new Verb("soak", description, "dotnet run --project tests/IcePipeline.Benchmarks -- soak") { faults, seed }
            .Does(call => new Soak(call, new Random(call.Get(seed))).RunAsync(call.Get(faults)));
    }

    private async Task<int> RunAsync(int wanted)
    {
        await DisturbAsync(folderStore: false, until: wanted - (wanted + 7) / 8);
        await DisturbAsync(folderStore: true, until: wanted);
        var counts = done.CountBy(kind => kind).OrderBy(kind => kind.Key).ToDictionary();
        return call.Answer(
            new { Faults = counts, Campaigns = campaigns, Seconds = clock.Elapsed.TotalSeconds },
            [
                $"{done.Count} faults in {Words.Count(campaigns, "campaign")} and {MessageText.Duration(clock.Elapsed)}: every transect's files were as the undisturbed run's.",
                string.Join(", ", counts.Select(kind => $"{kind.Key} {kind.Value}")),
            ]);
    }

    private async Task DisturbAsync(bool folderStore, int until)
    {
        await using var rig = await CrashRig.StartAsync(folderStore);
        try
        {
            await RunCampaignsAsync(rig, folderStore, until).WaitAsync(call.Cancellation);
        }
        catch (Exception) when (!call.Cancellation.IsCancellationRequested)
        {
            await call.Notes.WriteLineAsync(rig.Logs);
            throw;
        }
    }

    private async Task RunCampaignsAsync(CrashRig rig, bool folderStore, int until)
    {
        Fault[] onBlobStore = [.. Enum.GetValues<Fault>().Where(kind => kind != Fault.FolderStoreAway && (kind != Fault.FullDisk || rig.Disk.IsMounted))];
        var (mostBetween, first) = (folderStore ? MostReadsBetween : MostWritesBetween, done.Count);
        while (done.Count < until)
        {
            await rig.SubmitAsync(random.Next(mostBetween));
            while (done.Count < until && await rig.HeldAsync())
            {
                // The folder store has few faults, so they are taken in turn.
                var fault = folderStore ? OnFolderStore[(done.Count - first) % OnFolderStore.Length] : onBlobStore[random.Next(onBlobStore.Length)];
                done.Add(await InflictAsync(rig, fault, random.Next(mostBetween)));
                await call.Notes.WriteLineAsync($"{clock.Elapsed.TotalSeconds,5:F0} s  fault {done.Count}: {done[^1]}");
                await rig.HealAsync();
            }

            await rig.EndAsync();
            if (await rig.FlawsAsync() is [_, ..] flaws)
            {
                throw new CommandFailedException($"After fault {done.Count}: {string.Join("; ", flaws)}.");
            }

            await call.Notes.WriteLineAsync($"{clock.Elapsed.TotalSeconds,5:F0} s  campaign {++campaigns} is as the undisturbed one");
        }
    }

    /// <summary>Returns what was really done.</summary>
    private async Task<Fault> InflictAsync(CrashRig rig, Fault fault, int writes)
    {
        var (silo, share) = (rig.Silos[random.Next(rig.Silos.Count)], random.NextDouble());
        var outage = Task.CompletedTask;
        switch (fault)
        {
            case Fault.KillAggregators when await rig.AggregatorsSiloAsync() is { } holder:
                holder.Process.Kill();
                break;
            case Fault.KillOne or Fault.KillAggregators:
                silo.Process.Kill();
                fault = Fault.KillOne;
                break;
            case Fault.KillAll:
                rig.Silos.ToList().ForEach(each => each.Process.Kill());
                break;
            case Fault.Drain:
                await silo.Process.SignalAsync("TERM");
                break;
            case Fault.Freeze:
                await silo.Process.SignalWorkerAsync("STOP");
                break;
            case Fault.StorageAway:
                Array.ForEach([rig.Blobs, rig.Tables], relay => relay.Cut());
                break;
            case Fault.FolderStoreAway:
                // The store is gone before this call returns, so the frames that are let through meet the outage.
                outage = rig.TakeStoreAwayAsync(TimeSpan.FromSeconds(30));
                break;
            case Fault.FullDisk:
                rig.Disk.Fill();
                break;
        }

        rig.Blobs.Allow(writes);
        switch (fault)
        {
            case Fault.Drain:
                await silo.Process.EndAsync();
                break;
            case Fault.Freeze:
                await Task.Delay(CrashRig.Lease * (1 + share / 4));
                await silo.Process.SignalWorkerAsync("CONT");
                break;
            case Fault.StorageAway:
                await Task.Delay(TimeSpan.FromSeconds(2 + 28 * share * share));
                Array.ForEach([rig.Blobs, rig.Tables], relay => relay.Mend());
                break;
            case Fault.FullDisk:
                await Task.Delay(TimeSpan.FromSeconds(2 + 4 * share));
                rig.Disk.Free();
                break;
        }

        await outage;
        return fault;
    }
}
