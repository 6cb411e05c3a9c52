using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Cluster;

[CollectionAgeLimit(Minutes = 2)]
internal sealed class ResultCheckGrain(IStore store, TimeProvider time) : Grain, IResultCheckGrain, IDisposable
{
    private readonly CancellationTokenSource leaving = new();
    private Task? checking;

    public async Task<ResultCheckAnswer?> AdvanceAsync(string campaign, CampaignRequest? request)
    {
        var leave = leaving.Token;
        checking ??= Task.Run(() => CheckAsync(campaign, request, leave));
        if (await Task.WhenAny(checking, Task.Delay(TimeSpan.FromSeconds(1), time)) != checking)
        {
            return null;
        }

        DeactivateOnIdle();
        try
        {
            await checking;
            return new ResultCheckAnswer(null);
        }
        catch (Exception fault) when (fault is UnusableInputException or IOException or UnauthorizedAccessException && !Faults.IsPassing(fault))
        {
            return new ResultCheckAnswer(fault.Message);
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => leaving.CancelAsync();

    public void Dispose() => leaving.Dispose();

    private async Task CheckAsync(string campaign, CampaignRequest? request, CancellationToken cancellation)
    {
        var last = CampaignRecord.IsId(campaign) ? await store.ReadCampaignAsync(campaign) : null;
        if (request is null && last is { Status.Received: false })
        {
            // A retry keeps its model, and an earlier result to compare with that is gone costs it only a warning.
            request = last.RetryRequest() with { Model = last.Setup.Plan.ModelDigest, CompareWith = null };
        }
        else if (request is null || !HasFiles(request.Output))
        {
            return;
        }

        request = Planner.Make(request, store.Location).Request;
        (await InputCheck.LossesAsync(request, request.Output, store, cancellation)).Accept(request.Replace);
    }

    // Any fault of the location is left for the submission to list among the others.
    private static bool HasFiles(string output) => Planner.Resolve("", output, []) is { Length: > 0 } folder && Locations.IsFolder(folder);
}
