using System.Text.Json;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Commands;
using IcePipeline.Client.Training;
using IcePipeline.Common;
using IcePipeline.Silo.Hosting;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Silo;

public sealed class TrainingJobTests : IDisposable
{
    private readonly LabelledBench bench = new();

    private FolderStore Store => new(bench["store"]);

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_job_is_seen_cancelled_and_retried_with_no_cluster_and_gc_spares_its_checkpoint()
    {
        var held = new HeldAtCheckpoint(Store);
        using StringWriter output = new(), error = new();
        var command = TrainCommand.Create((_, cancellation) => EmbeddedSilo.StartAsync(held, cancellation));
        var training = CommandLine.RunAsync([command], bench.Command("train", "--width 0.03125 --epochs 2 --steps-per-epoch 3"), output, error);
        await held.Reached.Task.WaitAsync(Wait.Limit);
        Assert.Equal(0, held.FirstStepsReported);
        var job = Assert.Single((await AskAsync("status")).GetProperty("jobs").EnumerateArray()).GetProperty("job").GetString()!;
        await Wait.UntilAsync(async () => await PhaseAsync("status", job) == "training");

        var whileRunning = await AskAsync("gc", "--grace-days", "0");
        Assert.Equal((0, job), (whileRunning.GetProperty("freed").GetProperty("entries").GetInt32(), whileRunning.GetProperty("running")[0].GetString()));

        Assert.Equal("cancelled", await PhaseAsync("cancel", job));
        held.Released.SetResult();
        Assert.Equal(1, await training);
        await AskAsync("gc", "--grace-days", "0");
        Assert.Equal((0, 0, 1), (bench.Entries("examples"), bench.Entries("labelled"), bench.Entries("checkpoints")));

        Assert.Equal("finished", await PhaseAsync("retry", job));
        var retried = (await Store.ReadJobAsync(job))!.Status.Fits[0]!;
        var unbroken = await Icepipe.RunAsync(bench.Command("train", "--width 0.03125 --epochs 2 --steps-per-epoch 3", "fresh"));
        Assert.Equal(3, retried.ResumedAtStep);
        Assert.Equal(unbroken.Json.GetProperty("digest").GetString(), retried.Model);
    }

    [Fact]
    public async Task A_job_whose_process_died_is_interrupted_and_gc_frees_only_the_checkpoint_of_a_trained_network()
    {
        await Icepipe.RunAsync(bench.Command("train", "--width 0.03125 --epochs 1 --steps-per-epoch 1"));
        var job = Assert.Single(await Store.ListJobsAsync()).Job;
        var finished = (await Store.ReadJobAsync(job))!;
        var (left, unfinished) = ((await Store.ListAsync("fitted/").SingleAsync()).Replace("fitted/", "checkpoints/", StringComparison.Ordinal), $"checkpoints/{Digests.OfValues(1)}");
        await Task.WhenAll(Store.CreateAsync(left, [1]), Store.CreateAsync(unfinished, [2]));
        await Store.PutAsync(JobRecord.Key(job), finished with { Status = new TrainingStatus(TrainingPhase.Training) });

        Assert.Equal("interrupted", await PhaseAsync("status", job));
        await AskAsync("gc");
        Assert.Equal((20, 2), (bench.Entries("examples"), bench.Entries("checkpoints")));
        await AskAsync("gc", "--grace-days", "0");
        Assert.Equal([unfinished], await Store.ListAsync("checkpoints/").ToArrayAsync());

        await Store.PutAsync(JobRecord.Key(job), finished);
        await AskAsync("gc", "--grace-days", "0");
        Assert.Equal((0, 1, 1), (bench.Entries("checkpoints"), bench.Entries("fitted"), bench.Entries("models")));
    }

    private async Task<JsonElement> AskAsync(params string[] words) => (await Icepipe.RunAsync([.. words, "--store", bench["store"], "--json"])).Json;

    private async Task<string?> PhaseAsync(string command, string job) => (await AskAsync(command, job)).GetProperty("phase").GetString();

    /// <summary>Keeps a training standing just after it has written its first checkpoint, and lets it take no further step.</summary>
    private sealed class HeldAtCheckpoint(IStore store) : IStore
    {
        public TaskCompletionSource Reached { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Released { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>The steps in the first report after loading.</summary>
        public int? FirstStepsReported { get; private set; }

        public string Location => store.Location;

        public Task<StoreEntry?> ReadAsync(string key, CancellationToken cancellation = default) => store.ReadAsync(key, cancellation);

        public Task<bool> ContainsAsync(string key, CancellationToken cancellation = default) => store.ContainsAsync(key, cancellation);

        public Task DeleteAsync(string key, CancellationToken cancellation = default) => store.DeleteAsync(key, cancellation);

        public IAsyncEnumerable<string> ListAsync(string folder, CancellationToken cancellation = default) => store.ListAsync(folder, cancellation);

        public async Task<string?> SwapAsync(string key, byte[] bytes, string? expectedETag, CancellationToken cancellation = default)
        {
            var tag = await store.SwapAsync(key, bytes, expectedETag, cancellation);
            if (key.EndsWith("-progress-0", StringComparison.Ordinal) && await store.GetAsync<FitProgress>(key, cancellation) is { Loaded: null } progress)
            {
                FirstStepsReported ??= progress.Steps;
            }

            if (key.StartsWith("checkpoints/", StringComparison.Ordinal) && Reached.TrySetResult())
            {
                await Released.Task;
                throw new OperationCanceledException();
            }

            return tag;
        }
    }
}
