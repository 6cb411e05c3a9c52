using System.Text.Json;
using System.Text.RegularExpressions;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;

namespace IcePipeline.Client.Campaigns;

/// <summary>The campaigns of a cluster. They belong to it, so ending a command ends only the watching.</summary>
internal sealed partial class ClusterCampaigns(Invocation call, ClusterConnection cluster)
{
    public ClusterConnection Connection => cluster;

    /// <summary>Null if the command names no cluster.</summary>
    public static async Task<ClusterCampaigns?> ForAsync(Invocation call) => await ClusterFlags.ConnectAsync(call) is { } cluster ? new(call, cluster) : null;

    public string Hint(string command, string campaign) => ClusterFlags.Hint(call, command, campaign);

    /// <summary>What the silos know a model by. A file of this machine is sent to their store, since they may not see it.</summary>
    public async Task<string> SendModelAsync(string reference)
    {
        var registry = new ModelRegistry(cluster.Store);
        if (!File.Exists(reference) || await registry.Names.DigestOfAsync(reference, call.Cancellation) is not null)
        {
            return reference;
        }

        var model = await registry.ResolveAsync(reference, call.Cancellation);
        await registry.AddAsync(model, call.Cancellation);
        return model.Digest;
    }

    public async Task<int> RunAsync(CampaignRequest request, bool detach) =>
        await AttendAsync(await cluster.Client.SubmitAsync(request with { Model = await SendModelAsync(request.Model) }, call.Cancellation), detach);

    public async Task<CampaignStatus> FindAsync(string idOrFolder)
    {
        // While the store is away only a running campaign's grain answers, so ask for no other than the one that is meant.
        var id = CampaignRecord.IsId(idOrFolder) && DigestAtEnd().IsMatch(idOrFolder) && !Directory.Exists(idOrFolder)
            ? idOrFolder
            : await cluster.Client.IdentifyAsync(idOrFolder, call.Cancellation);
        return await cluster.Client.GetStatusAsync(id, call.Cancellation);
    }

    /// <summary>Follows a campaign to its end and answers with its report, or if detached, answers at once.</summary>
    public async Task<int> AttendAsync(CampaignStatus status, bool detach)
    {
        string[] hints = [$"Follow it: {Hint("status", status.Campaign)}", $"Stop it:   {Hint("cancel", status.Campaign)}"];
        if (detach)
        {
            return call.Answer(
                new { status.Campaign, status.Phase, status.Frames, Transects = Array.Empty<TransectSummary>(), Detached = true },
                [$"{status.Campaign} is running on the cluster.", .. hints]);
        }

        try
        {
            return await StatusDisplay.AnswerAsync(call, cluster.Client, await StatusDisplay.FollowAsync(call, cluster.Client, status), status.Output, Hint);
        }
        catch (OperationCanceledException)
        {
            throw new CommandFailedException([$"Stopped watching. {status.Campaign} goes on running on the cluster.", .. hints]);
        }
    }

    public async Task<DryRunReport> DryRunAsync(CampaignRequest request)
    {
        request = request with { Model = await SendModelAsync(request.Model) };
        using var bar = call.Progress();
        var grain = cluster.Grains.GetGrain<IDryRunGrain>(Guid.NewGuid());
        while (true)
        {
            var progress = await IcePipelineClient.WithRetriesAsync(() => grain.AdvanceAsync(request.Absolute()), call.Cancellation);
            if (progress.Report is not null || progress.Refusal is not null)
            {
                return JsonSerializer.Deserialize<DryRunReport>(progress.Report ?? throw UnusableInputException.Relayed(progress.Refusal!), Json.Compact)!;
            }

            bar.Report("Examining", progress.Done, progress.Total);
        }
    }

    [GeneratedRegex("-[0-9a-f]{10}$")]
    private static partial Regex DigestAtEnd();
}
