using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Cluster;

[CollectionAgeLimit(Minutes = 2)]
internal sealed class DryRunGrain(IStore store, TimeProvider time) : Grain, IDryRunGrain, IDisposable
{
    private readonly CancellationTokenSource leaving = new();
    private volatile DryRunProgress progress = new(0, 0);
    private Task<DryRunReport>? making;

    public async Task<DryRunProgress> AdvanceAsync(CampaignRequest request)
    {
        var leave = leaving.Token;
        making ??= Task.Run(() => new DryRun(Planner.Make(request, store.Location), store).ReportAsync((done, total) => progress = new(done, total), leave));
        if (await Task.WhenAny(making, Task.Delay(TimeSpan.FromSeconds(0.5), time)) != making)
        {
            return progress;
        }

        DeactivateOnIdle();
        try
        {
            return progress with { Report = JsonSerializer.Serialize(await making, Json.Compact) };
        }
        catch (UnusableInputException fault)
        {
            return progress with { Refusal = fault.Message };
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => leaving.CancelAsync();

    public void Dispose() => leaving.Dispose();
}
