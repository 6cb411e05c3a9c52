using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Training;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Grains.Training;

/// <summary>Takes one network from its checkpoint, or its first weights, to a model in the store. Frames may be inferred between its steps.</summary>
internal sealed class Fitting(FitJob job, Dataset data, string progressKey, Device device, IStore store, WorkThreads threads, TimeProvider time)
{
    private const double UnvalidatedThreshold = 0.5;
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromMinutes(1), ProgressInterval = TimeSpan.FromSeconds(0.5);

    // All that the weights depend on, so no other recipe, data or start can meet this checkpoint.
    private readonly string digest = Digests.OfValues(job, data.Digest());
    private readonly bool simulatedValidation = data.Validation.Any(frame => frame.Simulated);
    private int resumedAtStep;
    private long reportedAt;

    private string CheckpointKey => $"checkpoints/{digest}";

    private string ResultKey => $"fitted/{digest}";

    public async Task<FitProgress> RunAsync(CancellationToken cancellation)
    {
        if (await store.GetAsync<FitProgress>(ResultKey, cancellation) is { } known && await store.ContainsAsync(ModelRegistry.Key(known.Model!), cancellation))
        {
            return known with { ResumedAtStep = known.Steps };
        }

        var (examples, validation) = await LoadAsync(cancellation);
        var checkpoint = (await store.ReadAsync(CheckpointKey, cancellation))?.Bytes;
        var weights = checkpoint is null ? await FirstWeightsAsync(cancellation) : null;
        var fit = await device.RunAsync(() => weights is null ? Fit.Resume(job.Recipe, checkpoint!, device.Name) : new Fit(job.Recipe, new Trainer(job.Recipe, weights, device.Name), [], []));
        try
        {
            resumedAtStep = fit.Losses.Count;

            // Not throttled: the first step or checkpoint may take long, and the job would seem to be loading all that while.
            await store.PutAsync(progressKey, Progress(fit), cancellation);
            await TrainAsync(fit, examples, validation, cancellation);
            var model = await device.RunAsync(() => Model.Create(Card(fit.Validations[^1]), fit.Trainer.Weights(), "the trained network"));
            var result = Progress(fit) with { Model = model.Digest };
            await new ModelRegistry(store).AddAsync(model, CancellationToken.None);
            await store.PutAsync(ResultKey, result, CancellationToken.None);
            await store.DeleteAsync(CheckpointKey, CancellationToken.None);
            return result;
        }
        finally
        {
            await device.RunAsync(() =>
            {
                fit.Dispose();
                return true;
            });
        }
    }

    private async Task TrainAsync(Fit fit, ExampleCache examples, LabelledFrame[] validation, CancellationToken cancellation)
    {
        try
        {
            for (var savedAt = time.GetTimestamp(); !fit.Done;)
            {
                cancellation.ThrowIfCancellationRequested();
                if (await device.RunAsync(() => fit.Advance(examples, validation, MethodList.Of(data.Preparation), cancellation)) || time.GetElapsedTime(savedAt) >= CheckpointInterval)
                {
                    await SaveAsync(fit);
                    savedAt = time.GetTimestamp();
                }

                await ReportAsync(() => Progress(fit), cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            await SaveAsync(fit);
            throw;
        }
    }

    private async Task<(ExampleCache, LabelledFrame[])> LoadAsync(CancellationToken cancellation)
    {
        var labelled = new LabelledStore(store, data.Preparation);
        var examples = new ExampleCache(data, labelled, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);
        var validation = new List<LabelledFrame>();

        // A few at a time, so that a campaign's frames do not queue behind thousands.
        foreach (var indices in Enumerable.Range(0, examples.Held).Chunk(4 * PipelineServices.ThreadCount))
        {
            await ReportAsync(() => new FitProgress(job.Recipe, 0, 0, new TrainingCurves(simulatedValidation, [], [])) { Loaded = indices[0] }, cancellation);
            await Task.WhenAll(indices.Select(index => threads.RunAsync(() => examples[index], cancellation)));
        }

        foreach (var frames in data.Validation.Chunk(4 * PipelineServices.ThreadCount))
        {
            validation.AddRange(await Task.WhenAll(frames.Select(frame => threads.RunAsync(() => labelled.Frame(frame), cancellation))));
        }

        return (examples, [.. validation]);
    }

    private async Task<Dictionary<string, Weight>> FirstWeightsAsync(CancellationToken cancellation)
    {
        var weights = await threads.RunAsync(() => InitialWeights.Draw(job.Recipe.Network, job.Recipe.Seed), cancellation);
        if (job.Start is not { } start)
        {
            return weights;
        }

        var key = start.IsBackbone ? StartingWeights.BackboneKey(start.Digest) : ModelRegistry.Key(start.Digest);
        var given = Safetensors.Read(key, (await store.ReadAsync(key, cancellation) ?? throw store.Lost(key)).Bytes).Weights;
        if (!start.IsBackbone && job.Recipe.Network is NetworkSpec edges)
        {
            return await threads.RunAsync(() => Pruning.Narrow(given, edges), cancellation);
        }

        return weights.ToDictionary(drawn => drawn.Key, drawn => given.GetValueOrDefault(drawn.Key, drawn.Value));
    }

    private ModelCard Card(ValidationScores? validation)
    {
        var simulatedOnly = data.Training.Concat(data.Validation).All(frame => frame.Simulated) && (job.Start?.SimulatedOnly ?? true);
        return new ModelCard
        {
            FormatVersion = ModelCard.FormatFor(data.Preparation, job.Recipe),
            Network = job.Recipe.Network,
            Preparation = data.Preparation,
            Threshold = validation?.Threshold ?? UnvalidatedThreshold,
            Training = new TrainingRecord(job.Recipe, data.Describe(), simulatedOnly, job.Start?.Digest, validation)
            {
                SimulatedValidation = simulatedValidation && !simulatedOnly,
                Frames = LearntFrames.Of(data),
            },
        };
    }

    private FitProgress Progress(Fit fit) => new(job.Recipe, fit.Losses.Count, resumedAtStep, TrainingCurves.Of(job.Recipe, fit.Losses, fit.Validations, simulatedValidation));

    // Whoever else writes this key follows the same steps, so either's checkpoint serves.
    private async Task SaveAsync(Fit fit) => await store.SwapAsync(CheckpointKey, await device.RunAsync(fit.Checkpoint), (await store.ReadAsync(CheckpointKey))?.ETag);

    private async Task ReportAsync(Func<FitProgress> progress, CancellationToken cancellation)
    {
        if (time.GetElapsedTime(reportedAt) >= ProgressInterval)
        {
            await store.PutAsync(progressKey, progress(), cancellation);
            reportedAt = time.GetTimestamp();
        }
    }
}
