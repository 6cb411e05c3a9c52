using System.Diagnostics;
using IcePipeline.Benchmarks.Rig;
using IcePipeline.Client.Commands;
using IcePipeline.Exports;

namespace IcePipeline.Benchmarks;

/// <summary>Campaign after campaign on three silos, with a random fault every few writes. The seed fixes the faults, though not the races.</summary>
internal sealed class Soak(CrashRig rig, Random random)
{
    // A campaign makes about 300 writes.
    private const int MostWritesBetween = 50;

    private enum Fault
    {
        KillOne,
        KillAggregators,
        KillAll,
        Drain,
        Freeze,
        StorageAway,
        FullDisk,
    }

    public static Verb Create()
    {
        var (faults, seed) = (Options.WithDefault("--faults", 100, "How many faults."), Options.WithDefault("--seed", 1, "Chooses the faults and their moments."));
        return new Verb("soak", "Disturb three silos on Azurite at random, and compare each result with an undisturbed one.", "dotnet run --project tests/IcePipeline.Benchmarks -- soak") { faults, seed }
            .Does(async call =>
            {
                await using var rig = await CrashRig.StartAsync();
                try
                {
                    return await new Soak(rig, new Random(call.Get(seed))).RunAsync(call, call.Get(faults)).WaitAsync(call.Cancellation);
                }
                catch (Exception) when (!call.Cancellation.IsCancellationRequested)
                {
                    await call.Notes.WriteLineAsync(rig.Logs);
                    throw;
                }
            });
    }

    private async Task<int> RunAsync(Invocation call, int wanted)
    {
        Fault[] kinds = [.. Enum.GetValues<Fault>().Where(kind => kind != Fault.FullDisk || rig.Disk.IsMounted)];
        var (clock, done, campaigns) = (Stopwatch.StartNew(), new List<Fault>(), 0);
        while (done.Count < wanted)
        {
            await rig.SubmitAsync(random.Next(MostWritesBetween));
            while (done.Count < wanted && await rig.HeldAsync())
            {
                done.Add(await InflictAsync(kinds[random.Next(kinds.Length)]));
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

        var counts = done.CountBy(kind => kind).OrderBy(kind => kind.Key).ToDictionary();
        return call.Answer(
            new { Faults = counts, Campaigns = campaigns, Seconds = clock.Elapsed.TotalSeconds },
            [
                $"{done.Count} faults in {Words.Count(campaigns, "campaign")} and {Wording.Duration(clock.Elapsed)}: every transect's files were as the undisturbed run's.",
                string.Join(", ", counts.Select(kind => $"{kind.Key} {kind.Value}")),
            ]);
    }

    /// <summary>Returns what was really done.</summary>
    private async Task<Fault> InflictAsync(Fault fault)
    {
        var (silo, writes, share) = (rig.Silos[random.Next(rig.Silos.Count)], random.Next(MostWritesBetween), random.NextDouble());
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
            case Fault.Drain or Fault.Freeze:
                await silo.Process.SignalAsync(fault == Fault.Drain ? "TERM" : "STOP");
                break;
            case Fault.StorageAway:
                Array.ForEach([rig.Blobs, rig.Tables], relay => relay.Cut());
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
                await silo.Process.SignalAsync("CONT");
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

        return fault;
    }
}
