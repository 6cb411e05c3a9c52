using System.Diagnostics;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Models;
using Microsoft.Extensions.Logging;

namespace IcePipeline.Grains.Campaign;

internal sealed class CampaignGrain(JobServices services, ILogger<CampaignRun> log) : JobGrain<CampaignRecord>(services), ICampaignGrain
{
    protected override string RecordKey => CampaignRecord.Key(Id);

    public async Task<CampaignReply> SubmitAsync(CampaignRequest request)
    {
        using var span = Instruments.Span("submit")?.SetTag("icepipe.campaign", Id);
        PlannedCampaign planned;
        try
        {
            planned = await Task.Run(() => Planner.Make(request, Store.Location));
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

        var current = await GetCurrentAsync();
        if (current is { Running: true } && current.OnCluster != Services.Role.InCluster)
        {
            var writer = current.OnCluster ? "the cluster that serves this store" : "another icepipe";
            return new CampaignReply(null, $"{current.Status.Output} is being written by {writer}. Cancel {Id}, or choose another --out.");
        }

        if (LiveRecord is { Running: true } running)
        {
            return IsSameWork(running.Setup, planned.Request, plan)
                ? new CampaignReply(running.Status)
                : new CampaignReply(null, $"{planned.Request.Output} is being written by {Id}, with other settings. Cancel that, or choose another --out.");
        }

        await new ModelRegistry(Store).AddAsync(model);
        var reported = new ReportedModel(Path.GetFileName(request.Model), model.Digest, model.Card.Summary, model.Card.TrainedOnSimulatedOnly);
        return await StartRunAsync(new RunSetup(RunKeys.NewRun(Id), planned.Request, plan, reported, RetryCrashes: false, Activity.Current?.Id), current);
    }

    public async Task<CampaignReply> RetryAsync()
    {
        using var span = Instruments.Span("submit")?.SetTag("icepipe.campaign", Id);
        if (await GetCurrentAsync() is not { } current)
        {
            return Unknown();
        }

        if (current.Status.Received)
        {
            return new CampaignReply(null, $"{current.Status.Output} was made elsewhere. 'icepipe remake' makes it again from its frames.");
        }

        // A command takes the campaign's lock before it calls, which makes a dead command's record look as if it were running.
        if (LiveRecord is { Running: true } || (current.Running && current.OnCluster != Services.Role.InCluster))
        {
            return new CampaignReply(null, $"{Id} is still running.");
        }

        var last = current.Setup with { Request = current.RetryRequest() };
        var setup = last with { Run = RunKeys.NewRun(Id), Plan = last.Plan.WithCurrentAlgorithms(), RetryCrashes = true, TraceParent = Activity.Current?.Id };
        return await StartRunAsync(setup, current);
    }

    public async Task<CampaignReply> GetStatusAsync() => await GetCurrentAsync() is { } record ? new CampaignReply(record.Status) : Unknown();

    public async Task<CampaignReply> CancelAsync()
    {
        await CancelJobAsync();
        return await GetStatusAsync();
    }

    public async Task<CampaignReply> RemoveAsync()
    {
        if (await GetCurrentAsync() is not { } current)
        {
            return Unknown();
        }

        if (current.Running)
        {
            return new CampaignReply(null, $"{Id} is still running. Cancel it first.");
        }

        await foreach (var key in Store.ListAsync(RunKeys.AllOf(Id)))
        {
            await Store.DeleteAsync(key);
        }

        await Store.DeleteAsync(RecordKey);
        return new CampaignReply(current.Status);
    }

    public async Task AdoptAsync()
    {
        var interrupted = await GetCurrentAsync() is { Status.Phase: CampaignPhase.Interrupted };
        await ResumeAsync(record => Services.Role.InCluster || !record.OnCluster || interrupted);
    }

    protected override Job<CampaignRecord> CreateJob(CampaignRecord record, bool resumed) => new CampaignRun(record, resumed, Services, log);

    private static bool IsSameWork(RunSetup setup, CampaignRequest request, Plan plan) =>
        setup.Request.Inputs().SequenceEqual(request.Inputs()) && Digests.OfValues(setup.Plan, setup.Request.Labels) == Digests.OfValues(plan, request.Labels);

    private CampaignReply Unknown() => new(null, $"There is no campaign {Id} in {Store.Location}.");

    // A new run always lists the input again, since files may have changed. What is in the store is reused by content.
    private async Task<CampaignReply> StartRunAsync(RunSetup setup, CampaignRecord? previous)
    {
        var now = Services.Time.GetUtcNow();
        var status = new CampaignStatus(Id, CampaignPhase.Listing, setup.Request.Input, setup.Request.Output) { Started = now, Updated = now };
        if (previous is { Status.Phase: not (CampaignPhase.Finished or CampaignPhase.Refused) } && IsSameWork(previous.Setup, setup.Request, setup.Plan))
        {
            status = status with { Started = previous.Status.Started, Resumed = now, EarlierSeconds = previous.Status.ElapsedSeconds };
        }

        await StartAsync(new CampaignRecord(setup, status));
        return new CampaignReply(status);
    }
}
