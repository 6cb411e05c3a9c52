using System.Diagnostics;
using IcePipeline.Contracts;
using IcePipeline.Firn;
using IcePipeline.Grains.Queue;
using IcePipeline.Models;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Telemetry;

namespace IcePipeline.Grains.Campaign;

internal sealed class CampaignGrain(IStore store, TimeProvider time) : Grain, ICampaignGrain, IRemindable, IDisposable
{
    private const string Reminder = "resume";
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource leaving = new();
    private CancellationTokenSource cancelled = new();
    private CampaignRun? run;
    private Task running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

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

        if (run is { Status.Running: true })
        {
            return run.Setup.Plan == plan && run.Setup.Request.Input == planned.Request.Input
                ? new CampaignReply(run.Status)
                : new CampaignReply(null, $"{planned.Request.Output} is being written by {Id}, with other settings. Cancel that, or choose another --out.");
        }

        await new ModelRegistry(store).AddAsync(model);
        var reported = new ReportedModel(Path.GetFileName(request.Model), model.Digest, model.Card.Summary, model.Card.TrainedOnSimulatedOnly);
        return await StartAsync(new RunSetup(RunKeys.NewRun(Id), planned.Request, plan, reported, RetryCrashes: false, Activity.Current?.Id));
    }

    public async Task<CampaignReply> RetryAsync()
    {
        using var span = Instruments.Span("submit")?.SetTag("icepipe.campaign", Id);
        if (run is { Status.Running: true })
        {
            return new CampaignReply(null, $"{Id} is still running.");
        }

        if (await ReadAsync() is not { Setup: var last })
        {
            return Unknown();
        }

        // The settings are the old ones, and the algorithms this program's.
        var plan = new Plan(last.Plan.ModelDigest, last.Plan.Preparation, last.Plan.Picking, last.Plan.Transects) { Firn = last.Plan.Firn with { Version = new FirnSettings().Version } };
        return await StartAsync(last with { Run = RunKeys.NewRun(Id), Plan = plan, RetryCrashes = true, TraceParent = Activity.Current?.Id });
    }

    public async Task<CampaignReply> GetStatusAsync() => (run?.Status ?? (await ReadAsync())?.Status) is { } status ? new CampaignReply(status) : Unknown();

    public async Task<CampaignReply> CancelAsync()
    {
        await ResumeAsync();
        await cancelled.CancelAsync();
        await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(5), time));
        return await GetStatusAsync();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        await ResumeAsync();
        if (running.IsCompleted && await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await leaving.CancelAsync();
        await Task.WhenAny(running).WaitAsync(cancellationToken);
    }

    public void Dispose()
    {
        leaving.Dispose();
        cancelled.Dispose();
    }

    private Task<CampaignRecord?> ReadAsync() => store.GetAsync<CampaignRecord>(CampaignRecord.Key(Id));

    private CampaignReply Unknown() => new(null, $"There is no campaign {Id} in {store.Location}.");

    // A submission always lists the input anew, since files may have changed. What is in the store is reused by content.
    private async Task<CampaignReply> StartAsync(RunSetup setup)
    {
        if (await ReadAsync() is { } before)
        {
            await GrainFactory.Queue().WithdrawAsync(before.Setup.Run);
        }

        var now = time.GetUtcNow();
        var record = new CampaignRecord(setup, new CampaignStatus(Id, CampaignPhase.Listing, setup.Request.Input, setup.Request.Output) { Started = now, Updated = now });
        await this.RegisterOrUpdateReminder(Reminder, ReminderPeriod, ReminderPeriod);
        await store.AddAsync(RunKeys.Setup(setup.Run), setup);
        await store.PutAsync(CampaignRecord.Key(Id), record);
        Launch(record);
        return new CampaignReply(record.Status);
    }

    // After its silo died, a run goes on from its listing. Half a listing is of no use, so without a whole one it starts afresh.
    private async Task ResumeAsync()
    {
        if (run is not null || await ReadAsync() is not { Status.Running: true } record)
        {
            return;
        }

        if (await store.ContainsAsync(RunKeys.Listing(record.Setup.Run)) && await store.ContainsAsync(RunKeys.Setup(record.Setup.Run)))
        {
            Launch(record);
        }
        else
        {
            await StartAsync(record.Setup with { Run = RunKeys.NewRun(Id) });
        }
    }

    // The reminder's calls keep the grain from being collected while the loop runs.
    private void Launch(CampaignRecord record)
    {
        cancelled.Dispose();
        cancelled = new CancellationTokenSource();
        var (launched, cancel, leave) = (run = new CampaignRun(record, GrainFactory, store, time), cancelled.Token, leaving.Token);
        running = Task.Run(() => launched.RunAsync(cancel, leave));
    }
}
