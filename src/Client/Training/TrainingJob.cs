using System.Text.Json;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Models;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Client.Training;

/// <summary>Submits a training job and follows it to its end, with its progress and notes on standard error.</summary>
internal sealed class TrainingJob(Invocation call, TrainingRequest request)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<int, int> epochsShown = [];
    private int notesShown;

    /// <summary>Told of a network's progress whenever it has finished another epoch.</summary>
    public Action<FitProgress>? EpochEnded { get; init; }

    public static int ExitCodeOf(TrainingStatus finished) => finished.Data!.Unusable.Count > 0 ? ExitCode.Quarantined : ExitCode.Done;

    /// <summary>The store that the job's models go to. One that cannot be written is refused before any work.</summary>
    public static async Task<IStore> StoreAsync(Invocation call)
    {
        var store = await ClusterFlags.StoreAsync(call);
        if (store is FolderStore)
        {
            ExportCommand.RequireFolder("--store", store.Location);
        }

        return store;
    }

    /// <summary>On the command's cluster, or else on a silo inside this process. Returns a finished job's status, or throws.</summary>
    public async Task<TrainingStatus> RunAsync(StartSilo startSilo)
    {
        if (await ClusterFlags.ConnectAsync(call) is { } cluster)
        {
            try
            {
                return await FollowAsync(await SubmitAsync(cluster.Grains), call.Cancellation);
            }
            catch (OperationCanceledException)
            {
                throw new CommandFailedException([$"Stopped watching. {request.Id()} goes on running on the cluster.", .. Hints()]);
            }
        }

        var store = LocalCampaigns.For(call).Store;
        using var ours = await FileLock.TakeAsync(store.LockPath(request.Id()), TimeSpan.FromSeconds(0.5), call.Cancellation)
            ?? throw new UnusableInputException("Another icepipe is doing this very job in the same store. Wait for it, or stop it.");
        await using var silo = await startSilo(store, call.Cancellation);
        return await FollowAsync(await SubmitAsync(silo.Grains), CancellationToken.None);
    }

    public async Task<int> DetachAsync()
    {
        await SubmitAsync((await ClusterFlags.ConnectAsync(call))!.Grains);
        return call.Answer(new { Job = request.Id(), Detached = true }, [$"{request.Id()} is running on the cluster.", .. Hints()]);
    }

    private string[] Hints() =>
    [
        $"Follow it: {ClusterFlags.Hint(call, "status", request.Id())}",
        $"Stop it:   {ClusterFlags.Hint(call, "cancel", request.Id())}",
        "The same command without --detach collects the result, at any time: only then are --out and --name carried out.",
    ];

    private async Task<ITrainingGrain> SubmitAsync(IGrainFactory cluster)
    {
        var grain = cluster.GetGrain<ITrainingGrain>(request.Id());
        await IcePipelineClient.WithRetriesAsync(
            async () =>
            {
                await grain.SubmitAsync(JsonSerializer.Serialize(request, Json.Compact));
                return true;
            },
            CancellationToken.None);
        return grain;
    }

    /// <param name="leaving">Ends the watching. Otherwise Ctrl-C ends the job.</param>
    private async Task<TrainingStatus> FollowAsync(ITrainingGrain grain, CancellationToken leaving)
    {
        using var bar = call.Progress();
        while (true)
        {
            if (!leaving.CanBeCanceled && call.Cancellation.IsCancellationRequested)
            {
                await grain.CancelAsync();
            }

            var status = await TrainingClient.StatusAsync(grain, leaving) ?? throw new CommandFailedException("The job's record was removed from the store.");
            Show(status, bar);
            if (!status.Running)
            {
                return status.Phase switch
                {
                    TrainingPhase.Finished => status,
                    TrainingPhase.Refused => throw UnusableInputException.Relayed(status.Error!),
                    _ => throw new CommandFailedException([status.Error ?? "Stopped before finishing.", "The same command resumes from the last checkpoint."]),
                };
            }

            await Task.Delay(PollInterval, leaving);
        }
    }

    private void Show(TrainingStatus status, ProgressBar bar)
    {
        var lines = new List<string>();
        foreach (var (index, fit) in status.Fits.Index())
        {
            lines.AddRange(fit is { Loaded: null } ? News(index, fit).Select(line => status.Fits.Count > 1 ? $"{fit.Recipe.Network.Name()}: {line}" : line) : []);
        }

        lines.AddRange(status.Notes.Skip(notesShown));
        notesShown = status.Notes.Count;
        foreach (var line in lines)
        {
            bar.Clear();
            call.Notes.WriteLine(PrintableText.Line(line));
        }

        if (status.Running)
        {
            var loss = status is { Phase: TrainingPhase.Training, Fits: [{ Curves.Losses: [.., var latest] }] } ? $"loss {latest.Loss:F3}" : "";
            bar.Report(status.WaitingFor is null ? $"{status.Phase}" : "Held up", status.Done, status.Total, status.WaitingFor ?? loss);
        }
    }

    private List<string> News(int index, FitProgress fit)
    {
        var lines = new List<string>();
        if (epochsShown.TryAdd(index, Math.Min(fit.Curves.Epochs.Count, fit.ResumedAtStep / fit.Recipe.StepsPerEpoch)) && fit.ResumedAtStep > 0)
        {
            lines.Add(fit.Model is not null && fit.ResumedAtStep == fit.Steps ? "trained before, with the same data and recipe" : $"resumed at step {fit.ResumedAtStep:N0}");
        }

        foreach (var epoch in fit.Curves.Epochs.Skip(epochsShown[index]))
        {
            lines.Add($"epoch {epoch.Epoch} of {fit.Recipe.Epochs}: loss {epoch.Loss:F4}{(epoch.Validation is { } scores ? $", validation {scores.Describe(fit.Curves.Simulated)}" : "")}");
            epochsShown[index] = epoch.Epoch;
        }

        if (lines.Count > 0)
        {
            EpochEnded?.Invoke(fit);
        }

        return lines;
    }
}
