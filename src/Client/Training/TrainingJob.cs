using System.Text.Json;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Commands;
using IcePipeline.Contracts;
using IcePipeline.Storage;
using IcePipeline.Training.Jobs;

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

    /// <summary>On a silo inside this process.</summary>
    public async Task<TrainingStatus> RunAsync(FolderStore store, StartSilo startSilo)
    {
        using var ours = await FileLock.TakeAsync(store.LockPath(request.Id()), TimeSpan.FromSeconds(0.5), call.Cancellation)
            ?? throw new UnusableInputException("Another icepipe is doing this very job in the same store. Wait for it, or stop it.");
        await using var silo = await startSilo(store, call.Cancellation);
        return await RunAsync(silo.Grains);
    }

    /// <summary>Returns a finished job's status, or throws.</summary>
    public async Task<TrainingStatus> RunAsync(IGrainFactory cluster)
    {
        var grain = cluster.GetGrain<ITrainingGrain>(request.Id());
        await grain.SubmitAsync(JsonSerializer.Serialize(request, Json.Compact));
        using var bar = call.Progress();
        while (true)
        {
            if (call.Cancellation.IsCancellationRequested)
            {
                await grain.CancelAsync();
            }

            var status = JsonSerializer.Deserialize<TrainingStatus>(await grain.GetStatusAsync() ?? throw new CommandFailedException("The job's record was removed from the store."), Json.Compact)!;
            Show(status, bar);
            if (!status.Running)
            {
                return status.Phase switch
                {
                    TrainingPhase.Finished => status,
                    TrainingPhase.Refused => throw new UnusableInputException(status.Error!),
                    _ => throw new CommandFailedException($"{status.Error ?? "Stopped before finishing."}\nThe same command resumes from the last checkpoint."),
                };
            }

            await Task.Delay(PollInterval, CancellationToken.None);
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
            call.Notes.WriteLine(Wording.Printable(line));
        }

        if (status.Running)
        {
            var loss = status is { Phase: TrainingPhase.Training, Fits: [{ Curves.Losses: [.., var latest] }] } ? $"loss {latest.Loss:F3}" : "";
            bar.Report($"{status.Phase}", status.Done, status.Total, loss);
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
