using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Client.Campaigns;

/// <summary>Runs a campaign to its end on a silo inside this process, showing progress, and answers with its report.</summary>
internal sealed class ForegroundRun(Invocation call, LocalCampaigns campaigns, StartSilo startSilo)
{
    /// <summary>Called once the campaign is submitted.</summary>
    public Action<CampaignStatus>? Submitted { get; init; }

    public Task<int> RunAsync(CampaignRequest request)
    {
        // Faults are told before a silo is started for nothing.
        var output = Planner.Make(request, campaigns.Store.Location).Request.Output;
        return RunAsync(output, request.Output, client => client.SubmitAsync(request));
    }

    public async Task<int> RunAsync(string output, string shownOutput, Func<IcePipelineClient, Task<CampaignStatus>> submit)
    {
        RequireWritable(output);
        var campaign = CampaignRecord.IdOf(output);
        using var ours = await campaigns.TakeAsync(campaign, shownOutput, call.Cancellation);
        await using var silo = await startSilo(campaigns.Store, call.Cancellation);
        var client = new IcePipelineClient(silo.Grains);
        var status = await submit(client);
        Submitted?.Invoke(status);
        try
        {
            status = await StatusDisplay.FollowAsync(call, client, status);
        }
        catch (OperationCanceledException)
        {
            status = await client.CancelAsync(campaign);
        }

        return await StatusDisplay.AnswerAsync(call, client, status, shownOutput, campaigns.Hint);
    }

    /// <summary>The result folder is first written after some work; a mistake in it should not wait that long.</summary>
    public static void RequireWritable(string output)
    {
        if (Locations.IsBlob(output))
        {
            var (tree, probe) = (Locations.OpenTree(output), $".icepipe-{Guid.NewGuid():N}.part");
            tree.Write(probe, _ => { });
            tree.Delete(probe);
            return;
        }

        var folder = output;
        while (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        try
        {
            File.Create(Path.Combine(folder, $".icepipe-{Guid.NewGuid():N}.part"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UnusableInputException($"--out {output} cannot be used: nothing can be written in {folder}.", fault);
        }
    }
}
