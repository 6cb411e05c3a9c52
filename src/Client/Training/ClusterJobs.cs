using System.Text.Json;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Plans;
using IcePipeline.Training.Jobs;

namespace IcePipeline.Client.Training;

/// <summary>What 'status' and 'cancel' do when given a training job's id.</summary>
internal static class ClusterJobs
{
    public static async Task<TrainingStatus?> StatusAsync(ITrainingGrain grain, CancellationToken cancellation) =>
        await IcePipelineClient.PatientlyAsync(grain.GetStatusAsync, cancellation) is { } text ? JsonSerializer.Deserialize<TrainingStatus>(text, Json.Compact) : null;

    /// <summary>The command's exit code, or null if there is no such job.</summary>
    public static async Task<int?> AnswerAsync(Invocation call, ClusterConnection cluster, string id, bool cancel)
    {
        if (!CampaignRecord.IsId(id) || cluster.Grains.GetGrain<ITrainingGrain>(id) is not { } grain || await StatusAsync(grain, call.Cancellation) is not { } status)
        {
            return null;
        }

        if (cancel)
        {
            await grain.CancelAsync();
            status = (await StatusAsync(grain, call.Cancellation))!;
        }

        string[] models = [.. status.Fits.Select(fit => fit?.Model).OfType<string>()];
        return call.Answer(
            new { Job = id, status.Phase, status.Running, status.Done, status.Total, status.Error, Models = models },
            [
                $"{id}: {status.Phase.ToString().ToLowerInvariant()}{(status.Running ? $", {status.Done:N0} of {status.Total:N0}" : "")}{(status.Error is null ? "" : $": {status.Error}")}",
                .. models.Select(model => $"  trained {ModelRegistry.Short(model)}"),
            ]);
    }
}
