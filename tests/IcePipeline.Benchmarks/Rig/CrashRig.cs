using System.Net;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Aggregator;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>Three real silos with their input on Azurite and their store there or in a folder, and the tables that one undisturbed silo makes of the same frames.</summary>
internal sealed class CrashRig : IAsyncDisposable
{
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(6);

    private const string BlobStoreLocation = "az://rig/store", Input = "az://rig/frames";
    private static readonly DrawnFrames Frames = new(Count: 24, SegmentFrames: 8, Traces: 60, Bins: 180);

    private readonly Azurite azurite;
    private readonly IStore store;
    private ClusterConnection? connection;
    private SortedDictionary<string, string> expected = [];
    private string campaign = "";

    private CrashRig(Azurite azurite, SmallDisk disk, bool folderStore)
    {
        (this.azurite, Disk) = (azurite, disk);
        store = folderStore ? new FolderStore(Path.Combine(disk.Root, "store")) : new BlobStore(azurite.Account, BlobLocation.Parse(BlobStoreLocation));
        (Blobs, Tables) = (new Relay(azurite.BlobPort) { HoldsFrameReads = folderStore }, new Relay(azurite.TablePort));
        Silos = [.. Enumerable.Range(0, 3).Select(_ => new SiloProcess(
            ["--store", store.Location, "--read-root", Input, "--root", disk.Root, "--lease-seconds", $"{Lease.TotalSeconds}"],
            [(AzureAccount.ConnectionVariable, azurite.ConnectionString(Blobs.Port, Tables.Port)), ("OMP_NUM_THREADS", "1")],
            supervised: true))];
    }

    public IReadOnlyList<SiloProcess> Silos { get; }

    public Relay Blobs { get; }

    public Relay Tables { get; }

    public SmallDisk Disk { get; }

    public string Gateways => string.Join(',', Silos.Select(silo => silo.Gateway));

    public string Logs => string.Join('\n', Silos.Select(silo => $"--- {silo.Gateway}\n{silo.Log}"));

    private string Output => Path.Combine(Disk.Root, "out");

    public static async Task<CrashRig> StartAsync(bool folderStore = false)
    {
        var rig = new CrashRig(await Azurite.StartAsync(), await SmallDisk.MountAsync(), folderStore);
        try
        {
            await rig.PrepareAsync();
            return rig;
        }
        catch
        {
            await rig.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts every silo that was killed or stopped, as an operator would, and waits until all three are at work.</summary>
    public Task HealAsync() => WaitUntilAsync("three silos are at work", async () =>
    {
        Silos.ToList().ForEach(silo => silo.RestartIfEnded());
        return Array.TrueForAll(await Task.WhenAll(Silos.Select(silo => silo.ProbeAsync("ready"))), answer => answer == HttpStatusCode.OK);
    });

    /// <summary>Forgets every result, and submits the campaign, which is held after so many writes.</summary>
    public async Task SubmitAsync(int writes)
    {
        foreach (var folder in new[] { "inferred/", "picked/", "frames/", "seen/", "assembled/" })
        {
            await Parallel.ForEachAsync(await store.ListAsync(folder).ToListAsync(), async (key, stop) => await store.DeleteAsync(key, stop));
        }

        Directory.Delete(Directory.CreateDirectory(Output).FullName, recursive: true);

        // A submission writes the model and its card, and must not be held itself.
        Blobs.Allow(writes + 2);
        campaign = (await connection!.Client.SubmitAsync(new CampaignRequest(Input, Output) { Model = "classical", TransectKm = 4 })).Campaign;
    }

    /// <summary>From the store, so that asking wakes nothing: the cluster must recover with nobody watching.</summary>
    public async Task<CampaignStatus> StatusAsync() => (await RecordAsync()).Status;

    /// <summary>What a client is told that the campaign waits for, if anything.</summary>
    public async Task<string> WaitingForAsync()
    {
        try
        {
            return (await connection!.Client.GetStatusAsync(campaign)).WaitingFor ?? "";
        }
        catch (OutageException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>Takes the store away for at least this long. Meanwhile the campaign must say why it is held up, and no silo may call itself ready.</summary>
    public async Task TakeStoreAwayAsync(TimeSpan duration)
    {
        var elapsed = Task.Delay(duration);
        SetStoreAway(true);
        try
        {
            await WaitUntilAsync("the outage is told", async () => (await WaitingForAsync()).Contains("cannot be reached", StringComparison.Ordinal));
            await WaitUntilAsync("no silo is ready", async () => !(await Task.WhenAll(Silos.Select(silo => silo.ProbeAsync("ready")))).Contains(HttpStatusCode.OK));
            await elapsed;
        }
        finally
        {
            SetStoreAway(false);
        }
    }

    /// <summary>Waits until the cluster counts so many silos, with none of them ending meanwhile.</summary>
    public Task CountsAsync(int silos) => WaitUntilAsync(
        $"the cluster counts {silos} silos",
        async () => Silos.FirstOrDefault(silo => silo.Process.HasExited) is { } ended
            ? throw new IOException($"{ended.Gateway} ended with {await ended.Process.EndAsync()}.\n{Logs}")
            : (await IcePipelineClient.WithRetriesAsync(connection!.Grains.GetGrain<IClusterGrain>(0).DescribeAsync, default)).Silos.Length == silos);

    /// <summary>True once the campaign is held in mid-run; false if it ended first.</summary>
    public async Task<bool> HeldAsync()
    {
        var running = true;
        await WaitUntilAsync("the campaign is held or has ended", async () => !(running = (await StatusAsync()).Running) || Blobs.IsHolding);
        return running;
    }

    /// <summary>Null if it is not active anywhere.</summary>
    public async Task<SiloProcess?> AggregatorsSiloAsync() => await SiloOfAsync(connection!.Grains.GetGrain<IAggregatorGrain>((await RecordAsync()).Setup.Run));

    public Task<SiloProcess?> CampaignsSiloAsync() => SiloOfAsync(connection!.Grains.GetGrain<ICampaignGrain>(campaign));

    public Task EndAsync()
    {
        Blobs.Allow();
        return WaitUntilAsync("the campaign has ended", async () => !(await StatusAsync()).Running);
    }

    /// <summary>Every way in which the result differs from the undisturbed one.</summary>
    public async Task<IReadOnlyList<string>> FlawsAsync()
    {
        var (status, found) = (await StatusAsync(), Digested(Output));
        (bool Holds, string Flaw)[] checks =
        [
            (status.Phase == CampaignPhase.Finished, $"the campaign is {status.Phase}: {status.Error}"),
            (status.Frames is { Quarantined: 0 } frames && frames.Submitted == Frames.Count && frames.Computed + frames.Reused == Frames.Count, $"the counts are {status.Frames}"),
            (File.Exists(Path.Combine(Output, ResultFolder.ReportFile)), "there is no report"),
            (!Logs.Contains(azurite.Key, StringComparison.Ordinal), "a log has the account's key"),
            .. expected.Keys.Union(found.Keys).Select(file => (expected.GetValueOrDefault(file) == found.GetValueOrDefault(file), $"{file} differs")),
        ];
        return [.. checks.Where(check => !check.Holds).Select(check => check.Flaw)];
    }

    public async ValueTask DisposeAsync()
    {
        await (connection?.DisposeAsync() ?? ValueTask.CompletedTask);
        Array.ForEach<IDisposable>([.. Silos, Blobs, Tables, azurite], part => part.Dispose());
        await Disk.DisposeAsync();
    }

    private static SortedDictionary<string, string> Digested(string output) => new(
        Directory.CreateDirectory(Path.Combine(output, ResultFolder.Transects)).EnumerateFiles("*", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(output, file.FullName), file => Digests.OfBytes(File.ReadAllBytes(file.FullName))),
        StringComparer.Ordinal);

    private Task WaitUntilAsync(string what, Func<Task<bool>> condition) => Until.HoldsAsync(what, condition, () => Logs);

    private async Task<SiloProcess?> SiloOfAsync(IGrain grain)
    {
        var address = await IcePipelineClient.WithRetriesAsync(async () => await connection!.Grains.GetGrain<IManagementGrain>(0).GetActivationAddress(grain), default);
        return Silos.FirstOrDefault(silo => silo.SiloPort == address?.Endpoint.Port);
    }

    private Task<CampaignRecord> RecordAsync() => store.RequireAsync<CampaignRecord>(CampaignRecord.Key(campaign));

    private void SetStoreAway(bool away)
    {
        if (store is FolderStore { Location: var here })
        {
            Directory.Move(away ? here : $"{here}-away", away ? $"{here}-away" : here);
            return;
        }

        Array.ForEach([Blobs, Tables], away ? relay => relay.Cut() : relay => relay.Mend());
    }

    private async Task PrepareAsync()
    {
        var (frames, alone) = (Path.Combine(Disk.Root, "alone", "frames"), Path.Combine(Disk.Root, "alone", "out"));
        Frames.WriteTo(new LocalTree(frames));
        using var run = Child.Icepipe(["run", frames, "--out", alone, "--store", Path.Combine(Disk.Root, "alone", "store"), "--model", "classical", "--transect-km", "4"]);
        await Task.Run(() => Frames.WriteTo(new BlobTree(azurite.Account, BlobLocation.Parse(Input))));
        expected = await run.EndAsync() == 0 && Digested(alone) is { Count: > 0 } tables ? tables : throw new IOException($"The undisturbed run failed:\n{run.Log}");
        await HealAsync();
        connection = await ClusterConnection.OpenAsync(Gateways);
    }
}
