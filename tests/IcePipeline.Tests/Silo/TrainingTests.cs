using System.Text.Json;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Weights;
using IcePipeline.Grains.Training;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Training;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Tests.Silo;

public sealed class TrainingTests : IDisposable
{
    private const string Brief = "--width 0.03125 --epochs 1 --steps-per-epoch 3";

    private readonly LabelledBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_labelled_folder_gives_a_model_that_has_learnt_and_names_the_frames_left_out()
    {
        var (unlabelled, misfit) = (bench.Put("20120330_01", 7, null), bench.Put("20120330_01", 8, labelBins: 200));

        var outcome = await Icepipe.RunAsync([.. bench.Command("train", "--width 0.0625 --epochs 2 --steps-per-epoch 30 --name mine"), "--out", bench["mine.safetensors"]]);

        var (data, card) = (Part<DataReport>(outcome, "data"), Part<ModelCard>(outcome, "card"));
        Assert.Equal(3, outcome.ExitCode);
        Assert.Equal((unlabelled, misfit), (Assert.Single(data.Unlabelled).File, Assert.Single(data.Unusable).File));
        Assert.All([unlabelled, misfit, "80 traces by 200 bins"], text => Assert.Contains(text, outcome.Error));
        Assert.Equal((4, 2, 20), (data.Training.Frames, data.Validation.Frames, bench.Entries("examples")));
        Assert.Empty(data.Training.Segments.Intersect(data.Validation.Segments));
        Assert.False(card.TrainedOnSimulatedOnly);
        Assert.InRange(card.Training!.Validation!.StrictOds, 0.9, 1);
        Assert.Equal(card.Training.Validation.Threshold, card.Threshold);
        Assert.Equal(Digests.OfBytes(await File.ReadAllBytesAsync(bench["mine.safetensors"])), await new ModelNames(new FolderStore(bench["store"])).DigestOfAsync("mine"));

        var curves = JsonSerializer.Deserialize<TrainingCurves>(await File.ReadAllTextAsync(bench["mine-curves.json"]), Json.Compact)!;
        Assert.True(curves.Epochs is [var first, var second] && second.Loss < first.Loss);
        Assert.True(File.Exists(bench["mine-curves.png"]));
    }

    [Fact]
    public async Task Examples_and_results_are_reused_by_content_and_a_changed_label_is_noticed()
    {
        var first = await Icepipe.RunAsync(bench.Command("train", Brief));
        Directory.Move(bench["frames"], bench["moved"]);
        var again = await Icepipe.RunAsync(["train", bench["moved"], .. bench.Command("train", Brief)[2..]]);
        Directory.Move(bench["moved"], bench["frames"]);
        var label = Directory.GetFiles(bench["labels"], $"*{Part<DataReport>(first, "data").Training.Files[0][^19..]}").Single();
        await File.WriteAllBytesAsync(label, LabelWriter.Write(new(80, 240, [[.. Enumerable.Repeat(40f, 80)]]), "mat5"));
        var relabelled = await Icepipe.RunAsync(bench.Command("train", Brief));

        Assert.Equal([(20, 0), (0, 3), (5, 0)], new[] { first, again, relabelled }.Select(outcome => (Part<DataReport>(outcome, "data").ExamplesMade, Part<int>(outcome, "resumed_at_step"))));
        Assert.Equal(Part<string>(first, "digest"), Part<string>(again, "digest"));
    }

    [Fact]
    public async Task A_killed_run_resumes_to_the_same_bytes_and_no_other_recipe_takes_its_checkpoint()
    {
        const string flags = "--width 0.03125 --epochs 8 --steps-per-epoch 10";
        IcepipeProcess Start(string store) => new(bench.Command("train", flags, store), ("OMP_NUM_THREADS", "1"));
        using (var doomed = Start("store"))
        {
            await Wait.UntilAsync(() => bench.Entries("checkpoints") > 0 || doomed.HasExited);
            await doomed.KillAsync();
        }

        var other = await Icepipe.RunAsync(bench.Command("train", Brief));
        using IcepipeProcess again = Start("store"), afresh = Start("fresh");
        var (resumed, unbroken) = (await again.EndAsync(), await afresh.EndAsync());

        Assert.Equal(0, Part<int>(other, "resumed_at_step"));
        Assert.InRange(Part<int>(resumed, "resumed_at_step"), 10, 79);
        Assert.Equal(Part<string>(unbroken, "digest"), Part<string>(resumed, "digest"));
        Assert.Equal(unbroken.Json.GetProperty("curves").GetRawText(), resumed.Json.GetProperty("curves").GetRawText());
        Assert.Equal(0, bench.Entries("checkpoints"));
    }

    [Fact]
    public void A_checkpoint_at_any_step_or_before_a_validation_leads_to_the_same_end()
    {
        var recipe = new Recipe { Network = new NetworkSpec(Width: 1 / 32.0), Epochs = 2, StepsPerEpoch = 3, CropRows = 32, CropColumns = 32 };
        Example[] examples = [SimulatedExamples.Make(1, 0, new())];
        byte[] End(bool interrupted)
        {
            var fit = new Fit(recipe, new Trainer(recipe, InitialWeights.Draw(recipe.Network, 1), "cpu"), [], []);
            while (true)
            {
                fit.Advance(examples, [], MethodList.Default, default);
                var (checkpoint, done) = (fit.Checkpoint(), fit.Done);
                if (done || interrupted)
                {
                    fit.Dispose();
                    if (done)
                    {
                        return checkpoint;
                    }

                    fit = Fit.Resume(recipe, checkpoint, "cpu");
                }
            }
        }

        Assert.Equal(End(interrupted: false), End(interrupted: true));
    }

    [Fact]
    public void Examples_that_do_not_fit_in_memory_are_the_same_examples()
    {
        var data = Dataset.OfScenes(new DataRequest { SimulatedScenes = 2 }, new());

        var cache = new ExampleCache(data, new LabelledStore(new FolderStore(bench["store"]), new()), budgetBytes: 700_000);

        Assert.Equal(1, cache.Held);
        Assert.All([0, 1], index => Assert.Equal(SimulatedExamples.Make(1, index, new()).Levels, cache[index].Levels));
    }

    [Fact]
    public async Task Simulated_scenes_give_the_weights_of_a_plain_loop_and_real_frames_end_the_simulated_only_mark()
    {
        string[] simulated = ["train", "--simulated", "2", "--validation-frames", "1", "--store", bench["store"], "--json", .. LabelledBench.Tiny, .. Brief.Split(' ')];
        var model = await ModelAsync(await Icepipe.RunAsync([.. simulated, "--name", "sim"]));
        var tuned = await ModelAsync(await Icepipe.RunAsync(bench.Command("train", "--from sim --epochs 1 --steps-per-epoch 1 --learning-rate 1e-6 --name tuned")));
        var back = await ModelAsync(await Icepipe.RunAsync([.. simulated, "--from", "tuned"]));

        var recipe = model.Card.Training!.Recipe;
        using var trainer = new Trainer(recipe, InitialWeights.Draw(recipe.Network, 1), "cpu");
        Example[] examples = [SimulatedExamples.Make(1, 0, new()), SimulatedExamples.Make(1, 1, new())];
        while (trainer.StepsDone < 3)
        {
            trainer.Step(examples);
        }

        AssertNear(trainer.Weights(), model, 0);
        AssertNear(model.Weights, tuned, 1e-4);
        Assert.Equal(model.Digest, tuned.Card.Training!.StartedFrom);
        Assert.Equal([true, false, false], new[] { model, tuned, back }.Select(each => each.Card.TrainedOnSimulatedOnly));
        Assert.True(back.Card.Training!.SimulatedValidation);
    }

    [Fact]
    public async Task A_backbone_file_sets_the_trunk_and_the_papers_recipe_the_rest()
    {
        var outcome = await Icepipe.RunAsync(
            "train", bench[""], "--store", bench["store"], "--json", "--recipe", "paper", "--epochs", "1", "--learning-rate", "1e-7", "--backbone-weights", Repository.Fixture("state-dicts", "torchvision.pth"));

        var model = await ModelAsync(outcome);
        var recipe = model.Card.Training!.Recipe;
        var vgg = Safetensors.Read("vgg", await File.ReadAllBytesAsync(Repository.Fixture("networks", "Vgg16.safetensors"))).Weights;
        AssertNear(vgg.Where(weight => weight.Key.StartsWith("stages", StringComparison.Ordinal)), model, 1e-4);
        Assert.Equal((OptimiserKind.Sgd, 1.1, 1, 20, 80), (recipe.Optimiser, recipe.Balance, recipe.SideWeight, recipe.StepsPerEpoch, recipe.CropColumns));
    }

    [Fact]
    public async Task A_study_scores_seven_networks_alike_on_frames_apart_and_resumes()
    {
        string[] command = [.. bench.Command("study", Brief), "--out", bench["study"]];
        var study = JsonSerializer.Deserialize<Study>((await Icepipe.RunAsync(command)).Output, Json.Compact)!;
        var table = await File.ReadAllTextAsync(bench["study/table.json"]);
        var again = await Icepipe.RunAsync(command);

        Assert.Equal(["MS-CNN", "WaveNet haar", "WaveNet db2", "WaveNet dmey", "Skip-WaveNet haar", "Skip-WaveNet db2", "Skip-WaveNet dmey"], study.Rows.Select(row => row.Network));
        Assert.Equal([4, 5, 5, 5, 5, 5, 5], study.Rows.Select(row => ((NetworkSpec)row.Recipe.Network).Sides));
        Assert.Single(study.Rows.DistinctBy(row => row.Recipe with { Network = new NetworkSpec() }));
        Assert.Equal(3, new[] { study.Data.Training, study.Data.Validation, study.Data.Test }.Select(side => Assert.Single(side.Segments)).Distinct().Count());
        Assert.All(study.Rows, row => Assert.Equal((2, 8, false), (row.Scores.Frames, row.Scores.Layers.Paired + row.Scores.Layers.Missed, row.Scores.ThresholdTuned)));
        Assert.Equal(8, (await File.ReadAllLinesAsync(bench["study/table.csv"])).Length);
        Assert.DoesNotContain("simulated", await File.ReadAllTextAsync(bench["study/table.md"]));
        Assert.Contains("**simulated**", StudyTable.Markdown(study with { Simulated = true }).First());
        Assert.Equal(7, again.Error.Split("trained before").Length - 1);
        Assert.Equal(JsonSerializer.Deserialize<JsonElement>(table).GetProperty("rows").GetRawText(), again.Json.GetProperty("rows").GetRawText());
    }

    [Fact]
    public async Task Compare_gives_each_model_the_scores_that_a_labelled_run_does()
    {
        var compared = await Icepipe.RunAsync("models", "compare", "classical", "default", bench["frames"], "--labels", bench["labels"], "--store", bench["store"], "--json");

        foreach (var (name, scores) in new[] { "classical", "default" }.Zip(Part<Scores[]>(compared, "scores")))
        {
            var run = Part<Scores>(await Icepipe.RunAsync("run", bench["frames"], "--labels", bench["labels"], "--model", name, "--out", bench[name], "--store", bench["store"], "--json"), "scores");
            Assert.Equal((run.Frames, run.Ods, run.Ap, run.StrictOds), (scores.Frames, scores.Ods, scores.Ap, scores.StrictOds));
        }

        var (both, difference) = (Part<Scores[]>(compared, "scores"), Part<ModelDifference>(compared, "difference").StrictOds);
        Assert.Equal(both[1].StrictOds - both[0].StrictOds, difference.Value, 1e-9);
        Assert.InRange(difference.Value, difference.Interval.Low, difference.Interval.High);
    }

    [Fact]
    public async Task Compare_says_that_a_model_learnt_from_the_frames_and_finds_no_difference_between_it_and_itself()
    {
        await Icepipe.RunAsync(bench.Command("train", $"{Brief} --name mine"));
        bench.Put("20120330_09", 9, labelBins: 240);

        var compared = await Icepipe.RunAsync("models", "compare", "mine", "mine", bench["frames"], "--labels", bench["labels"], "--store", bench["store"]);

        Assert.Contains("Scored on 7 frames", compared.Output);
        Assert.Contains("mine was trained or validated on 6 of these frames", compared.Output);
        Assert.Contains("ODS 0.000 (0.000 to 0.000), no clear difference", compared.Output);
    }

    [Theory]
    [InlineData("--epochs 0 --width 9", "the width is 9; it must be above 0 and at most 2; there must be at least one epoch")]
    [InlineData("--simulated 5", "either a folder")]
    [InlineData("--augment rotate", "not 'rotate'")]
    [InlineData("--from classical", "no weights")]
    [InlineData("--from default --width 2", "ask for another network")]
    [InlineData("--name Not/This", "cannot name a model")]
    [InlineData("--out .", "must name a file")]
    [InlineData("--validation-share 1", "at most 0.5")]
    public async Task A_wrong_request_is_refused_before_any_work(string flags, string cause)
    {
        var outcome = await Icepipe.RunAsync(bench.Command("train", flags));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(0, bench.Entries("trainings"));
    }

    [Fact]
    public async Task Frames_with_no_labels_at_all_are_refused()
    {
        var outcome = await Icepipe.RunAsync("train", bench["frames"], "--store", bench["store"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no frame with usable labels", outcome.Error);
    }

    private static T Part<T>(Outcome outcome, string key)
    {
        Assert.True(outcome.ExitCode is 0 or 3, outcome.Error);
        return outcome.Json.GetProperty(key).Deserialize<T>(Json.Compact)!;
    }

    private static void AssertNear(IEnumerable<KeyValuePair<string, Weight>> expected, Model model, double tolerance) =>
        Assert.All(expected, weight => Assert.Equal(weight.Value.Values, model.Weights[weight.Key].Values, (a, b) => Math.Abs(a - b) <= tolerance));

    private Task<Model> ModelAsync(Outcome outcome) => new ModelRegistry(new FolderStore(bench["store"])).ResolveAsync(Part<string>(outcome, "digest"));
}
