using System.Diagnostics;
using IcePipeline.Contracts;
using IcePipeline.Grains.Queue;
using IcePipeline.Models;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Telemetry;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Campaign;

internal sealed class CampaignGrain(IStore store, SiloRole role, TimeProvider time, ILogger<CampaignRun> log) : LoopGrain(role, time), ICampaignGrain
{
    private CampaignRun? run;

    public async Task<CampaignReply> SubmitAsync(CampaignRequest request)
    {
        using var span = Instruments.Span("submit")?.SetTag("icepipe.campaign", Id);
        PlannedCampaign planned;
        try
        {
            planned = await Task.Run(() => Planner.Make(request, store.Location));
        }
        catch (UnusableInputException fault)
        {
            return new CampaignReply(null, fault.Message);
        }

        var (plan, model) = (planned.Plan, planned.Model);
        if (CampaignRecord.IdOf(planned.Request.Output) != Id)
        {
            return new CampaignReply(null, $"{request.Output} is {planned.Request.Output} on the silo. Submit it by that path.");
        }

        if (await ResumeOrRefuseAsync() is { } refusal)
        {
            return refusal;
        }

        if (run is { Status.Running: true })
        {
            return Digests.OfValues(run.Setup.Plan, run.Setup.Request.Labels) == Digests.OfValues(plan, planned.Request.Labels) && run.Setup.Request.Input == planned.Request.Input
                ? await GetStatusAsync()
                : new CampaignReply(null, $"{planned.Request.Output} is being written by {Id}, with other settings. Cancel that, or choose another --out.");
        }

        await new ModelRegistry(store).AddAsync(model);
        var reported = new ReportedModel(Path.GetFileName(request.Model), model.Digest, model.Card.Summary, model.Card.TrainedOnSimulatedOnly);
        return await StartAsync(new RunSetup(RunKeys.NewRun(Id), planned.Request, plan, reported, RetryCrashes: false, Activity.Current?.Id));
    }

    public async Task<CampaignReply> RetryAsync()
    {
        using var span = Instruments.Span("submit")?.SetTag("icepipe.campaign", Id);
        if (await ResumeOrRefuseAsync() is not null || run is { Status.Running: true })
        {
            return new CampaignReply(null, $"{Id} is still running.");
        }

        if (await ReadAsync() is not { } record)
        {
            return Unknown();
        }

        var last = record.Setup with { Request = record.RetryRequest() };
        return await StartAsync(last with { Run = RunKeys.NewRun(Id), Plan = last.Plan.WithCurrentAlgorithms(), RetryCrashes = true, TraceParent = Activity.Current?.Id });
    }

    // Whoever asks after a campaign whose silo died wakes it, sooner than its reminder would.
    public async Task<CampaignReply> GetStatusAsync()
    {
        await (Role.InCluster ? ResumeAsync() : Task.CompletedTask);
        return (run?.Status ?? (await ReadAsync())?.Status) is { } status ? new CampaignReply(status) : Unknown();
    }

    public async Task<CampaignReply> CancelAsync()
    {
        if (await ResumeOrRefuseAsync() is not null && await ReadAsync() is { } others)
        {
            await store.CreateAsync(CampaignRecord.CancelKey(others.Setup.Run), []);
        }

        await CancelLoopAsync();
        return await GetStatusAsync();
    }

    public async Task AdoptAsync()
    {
        if (run?.Status is null && await store.GetAsync<CampaignRecord>(CampaignRecord.Key(Id)) is { Status.Running: true } record
            && (Role.InCluster || !record.OnCluster || await ReadAsync() is { Status.Phase: CampaignPhase.Interrupted }))
        {
            await LaunchAsync(record, resumed: true);
        }
    }

    // After its silo died, a run goes on where it was. A cluster and a command's own silo never take up each other's.
    protected override async Task ResumeAsync()
    {
        if (run?.Status is null && await store.GetAsync<CampaignRecord>(CampaignRecord.Key(Id)) is { Status.Running: true } record && record.OnCluster == Role.InCluster)
        {
            await LaunchAsync(record, resumed: true);
        }
    }

    private Task<CampaignRecord?> ReadAsync() => store.ReadCampaignAsync(Id);

    private CampaignReply Unknown() => new(null, $"There is no campaign {Id} in {store.Location}.");

    // A submission always lists the input anew, since files may have changed. What is in the store is reused by content.
    private async Task<CampaignReply> StartAsync(RunSetup setup)
    {
        if (await ReadAsync() is { } before)
        {
            await GrainFactory.Queue().WithdrawAsync(before.Setup.Run);
        }

        var now = Time.GetUtcNow();
        var record = new CampaignRecord(setup, new CampaignStatus(Id, CampaignPhase.Listing, setup.Request.Input, setup.Request.Output) { Started = now, Updated = now });
        await RemindAsync();
        await LaunchAsync(record, resumed: false);
        return new CampaignReply(record.Status);
    }

    /// <summary>A refusal, if the campaign is being run by a command beside this cluster, or by a cluster beside this command.</summary>
    private async Task<CampaignReply?> ResumeOrRefuseAsync()
    {
        await (Role.InCluster ? ResumeAsync() : Task.CompletedTask);
        return run?.Status is null && await ReadAsync() is { Status.Running: true } record && record.OnCluster != Role.InCluster
            ? new CampaignReply(null, $"{record.Status.Output} is being written by {(record.OnCluster ? "the cluster that serves this store" : "another icepipe")}. Cancel {Id}, or choose another --out.")
            : null;
    }

    private async Task LaunchAsync(CampaignRecord record, bool resumed)
    {
        // A loop that was thought lost may have recorded the end since the record was read, and the end then stands.
        var taken = record with { Driver = Guid.NewGuid(), OnCluster = Role.InCluster };
        record = await store.UpdateAsync<CampaignRecord>(CampaignRecord.Key(Id), stored => resumed && stored is not null && (stored.Driver != record.Driver || !stored.Status.Running) ? stored : taken);
        if (record.Driver != taken.Driver)
        {
            return;
        }

        run = new CampaignRun(record, resumed, GrainFactory, store, Role, Time, log);
        Launch(run.RunAsync);
    }
}
