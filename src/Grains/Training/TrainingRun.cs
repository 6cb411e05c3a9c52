using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Jobs;
using IcePipeline.Grains.Queue;
using IcePipeline.Models;
using IcePipeline.Pipeline.Score;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Training;

/// <summary>The work of a training job: list, prepare, split, augment, train, score.</summary>
internal sealed class TrainingRun(string id, JobRecord record, JobServices services) : Job<JobRecord>(id, JobRecord.Key(id), record, services)
{
    private const int FramesPerShard = 8;
    private const int MaxNamedInNotes = 20;

    // Training a network is one long shard, whose worker saves its progress in the store.
    private static readonly TimeSpan FitProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly TrainingRequest request = record.Request;
    private readonly List<ReportedFile> unlabelled = [], unusable = [];
    private int stages;

    // After an outage it starts again, and finds the answers of the stages that were done.
    protected override Task WorkAsync(CancellationToken cancellation) => Retry.ExecuteAsync(() => RunStagesAsync(cancellation), cancellation);

    private async Task RunStagesAsync(CancellationToken cancellation)
    {
        stages = 0;
        SetStatus(status => status with { Notes = [] });
        unlabelled.Clear();
        unusable.Clear();
        request.Check();
        var (frames, test) = (await SurveyAsync(request.Data.Folder, cancellation), await SurveyAsync(request.Data.Test, cancellation));
        var data = request.Data.SimulatedScenes > 0 ? Dataset.OfScenes(request.Data, request.Preparation) : Dataset.OfFrames(request.Data, request.Preparation, frames, test, Note);
        data = request.Data.Test is null ? data : data with { Test = test };

        var made = await ShardAsync<LabelledEntry, Augmented>(
            TrainingPhase.Augmenting, AugmentHandler.Name, [.. data.Training.Where(frame => frame.Files is not null)], shard => new AugmentJob(request.Data, request.Preparation, shard), cancellation);
        var trained = await FitAsync(data, cancellation);
        var (scores, learnt, byModel) = (new List<Scores>(), new List<int?>(), new List<IEnumerable<FrameScore>>());
        foreach (var digest in data.Test.Count > 0 ? trained.Concat(request.Models) : [])
        {
            var card = (await new ModelRegistry(Store).FindAsync(digest, cancellation) ?? throw Store.Lost(ModelRegistry.Key(digest))).Card;
            var scored = await ShardAsync<LabelledEntry, FrameScore[]>(TrainingPhase.Scoring, TestHandler.Name, data.Test, shard => new TestJob(digest, card.Preparation, card.Threshold, shard), cancellation);
            scores.Add(Scoring.Summarise(scored.SelectMany(shard => shard), card.Threshold, tuned: false, card.Threshold, card.Method.Scoring));
            learnt.Add(await LearntFrames.CountAsync(card, data.Test, new ModelRegistry(Store), cancellation));
            byModel.Add(scored.SelectMany(shard => shard));
            ModelInstruments.RecordScores(digest, scores[^1]);
        }

        var report = new DataReport(
            FrameList.Of(data.Training), FrameList.Of(data.Validation), FrameList.Of(data.Test), data.Examples().Count(), made.Sum(shard => shard.Made), unlabelled, unusable);
        var difference = (trained.Length, byModel) switch
        {
            (0, [var first, var second]) => ModelDifference.Of(first, second),
            (1, [var fineTuned, var given]) => ModelDifference.Of(given, fineTuned),
            _ => null,
        };
        SetStatus(status => status with { Data = report, Scores = scores, LearntFrames = learnt, Difference = difference });
    }

    private async Task<LabelledEntry[]> SurveyAsync(LabelledFolder? folder, CancellationToken cancellation)
    {
        if (folder is null)
        {
            return [];
        }

        var listing = await Task.Factory.StartNew(() => LabelledListing.Of(folder.Resolved(), Store.Location), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(cancellation);
        var answers = await ShardAsync<LabelledFiles[], Surveyed>(TrainingPhase.Preparing, SurveyHandler.Name, listing.Frames, shard => new SurveyJob(request.Preparation, shard), cancellation);
        ReportedFile[] without = [.. answers.SelectMany(shard => shard.Unreviewed), .. listing.Unlabelled];
        ReportedFile[] faults = [.. answers.SelectMany(shard => shard.Unusable), .. without];
        unlabelled.AddRange(without);
        unusable.AddRange(answers.SelectMany(shard => shard.Unusable));
        Array.ForEach(faults[..Math.Min(faults.Length, MaxNamedInNotes)], file => Note($"Not used: {file.File}: {file.Cause}"));
        if (faults.Length > MaxNamedInNotes)
        {
            Note($"Not used: {faults.Length - MaxNamedInNotes:N0} more frames, which the JSON result names.");
        }

        return Split.InOrder(answers.SelectMany(shard => shard.Frames)) is [_, ..] frames ? frames : throw new UnusableInputException(
            $"{folder.Frames}: no frame with usable labels was found.{(folder.Labels == folder.Frames ? " If the labels lie elsewhere, give their folder too." : "")}");
    }

    private async Task<string[]> FitAsync(Dataset data, CancellationToken cancellation)
    {
        await Store.AddAsync(FitHandler.DatasetKey(Record.Run), data with { Test = [] }, cancellation);
        FitJob[] jobs = [.. request.Recipes.Select(recipe => new FitJob(request.Resolve(recipe, data), request.Start))];
        var examples = data.Examples().Count();
        async Task FollowAsync(Fitted?[] answers)
        {
            if (answers.FirstOrDefault(answer => answer?.Refusal is not null) is { } failed)
            {
                throw new UnusableInputException(failed.Refusal!);
            }

            var fits = await Task.WhenAll(answers.Select(async (answer, number) => answer?.Result ?? await Store.GetAsync<FitProgress>(FitHandler.ProgressKey(Record.Run, number), cancellation)));
            SetStatus(status => fits.All(fit => fit is null or { Loaded: not null })
                ? status with { Phase = TrainingPhase.Loading, Done = fits.Max(fit => fit?.Loaded) ?? 0, Total = examples }
                : status with { Phase = TrainingPhase.Training, Fits = fits, Done = fits.Sum(fit => (long)(fit?.Steps ?? 0)), Total = jobs.Sum(job => (long)job.Recipe.TotalSteps()) });
        }

        var fitted = await CompleteAsync<Fitted>(FitHandler.Name, jobs, FollowAsync, FitProgressInterval, cancellation);
        foreach (var fit in fitted.Select(answer => answer.Result!))
        {
            if (fit.Curves.BetterEpoch() is { } best)
            {
                Note($"{fit.Recipe.Network.Name()} validated better after epoch {best.Epoch} (ODS {best.Validation!.Ods:F3}) than at the end, whose weights are kept. It may need more varied frames, or fewer epochs.");
            }
        }

        return [.. fitted.Select(answer => answer.Result!.Model!)];
    }

    private Task<TAnswer[]> ShardAsync<TFrame, TAnswer>(TrainingPhase phase, string kind, IReadOnlyList<TFrame> frames, Func<TFrame[], object> jobOf, CancellationToken cancellation)
        where TAnswer : class
    {
        Task Follow(TAnswer?[] answers)
        {
            SetStatus(status => status with { Phase = phase, Done = Math.Min(frames.Count, FramesPerShard * answers.Count(answer => answer is not null)), Total = frames.Count });
            return Task.CompletedTask;
        }

        return CompleteAsync<TAnswer>(kind, [.. frames.Chunk(FramesPerShard).Select(jobOf)], Follow, followInterval: null, cancellation);
    }

    /// <summary>Has the workers do the jobs, and shows <paramref name="follow"/> the answers so far whenever there may be more.</summary>
    private async Task<T[]> CompleteAsync<T>(string kind, object[] jobs, Func<T?[], Task> follow, TimeSpan? followInterval, CancellationToken cancellation)
        where T : class
    {
        var shards = new ShardSet<T>(Record.Run, $"{kind}-{stages++}", kind, segment: 0, jobs);
        while (jobs.Length > 0)
        {
            var done = await Retry.ExecuteAsync(() => shards.AdvanceAsync(Grains.Queue(), Store), cancellation);
            await Retry.ExecuteAsync(() => follow(shards.Answers), cancellation);
            if (done)
            {
                break;
            }

            await Inbox.WaitAsync(cancellation, followInterval);
        }

        return [.. shards.Answers.OfType<T>()];
    }

    private void Note(string note) => SetStatus(status => status with { Notes = [.. status.Notes, note] });

    private void SetStatus(Func<TrainingStatus, TrainingStatus> change) => Update(current => current with { Status = change(current.Status) });
}
