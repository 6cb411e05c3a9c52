using System.CommandLine;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Client.Training;

internal enum RecipeName
{
    Default,
    Paper,
}

/// <summary>The flags that <c>train</c> and <c>study</c> share. Each overrides the named recipe.</summary>
internal sealed class RecipeOptions
{
    private static readonly Recipe Defaults = new();

    private readonly DataOptions data = new();
    private readonly NetworkOptions network = new();
    private readonly Option<string?> filter = new("--filter")
    {
        Description = $"What cleans the pictures. {string.Join(" ", MethodList.All.Where(method => method.Tracing.Filters.Count > 0).Select(method => $"For {method.Name}: {string.Join(", ", method.Tracing.Filters)}."))}",
    };

    private readonly Option<RateSchedule?> schedule = Options.Choice<RateSchedule>("--schedule", "How the rate changes. [default: trapezoid, or the paper's]");
    private readonly Option<RecipeName?> name = Options.Choice<RecipeName>("--recipe", "The task's settings to start from; the defaults shown are those for snow layers. 'paper' is full width, whole pictures and SGD.");
    private readonly Option<int?> epochs = Setting<int>("--epochs", "How many epochs.", Defaults.Epochs);
    private readonly Option<int?> steps = Setting<int>("--steps-per-epoch", "Steps in an epoch.", "one pass over the examples");
    private readonly Option<int?> batch = Setting<int>("--batch", "Crops in a step.", Defaults.Batch);
    private readonly Option<int?> cropRows = Setting<int>("--crop-rows", "The height of a crop.", Defaults.CropRows);
    private readonly Option<int?> cropColumns = Setting<int>("--crop-columns", "The width of a crop.", Defaults.CropColumns);
    private readonly Option<OptimiserKind?> optimiser = Options.Choice<OptimiserKind>("--optimiser", "The update rule. [default: muon]");
    private readonly Option<double?> learningRate = Setting<double>("--learning-rate", "The peak rate.", "0.008 for muon, 0.001 for adam, 0.01 for sgd; a quarter of that to fine-tune");
    private readonly Option<double?> balance = Setting<double>("--balance", "The weight of the background against the layers (the paper's lambda).", Defaults.Balance);
    private readonly Option<double?> sideWeight = Setting<double>("--side-weight", "The weight of each side's loss beside the fused output's.", Defaults.SideWeight);
    private readonly Option<int?> seed = Setting<int>("--seed", "The same seed gives the same model.", Defaults.Seed);

    /// <param name="one">The command trains one network, and not a study's several.</param>
    public void AddTo(Command command, bool one)
    {
        command.Add(TaskFlag.Option);
        data.AddTo(command);
        network.AddTo(command, one);
        Array.ForEach<Option>([name, filter, epochs, steps, batch, cropRows, cropColumns, optimiser, learningRate, schedule, balance, sideWeight, seed], command.Add);
    }

    /// <summary>A checked request for one network. The weights that it begins with are put in the store.</summary>
    public async Task<TrainingRequest> ReadAsync(Invocation call, IStore store, Model? from = null)
    {
        if (from is { Card.Network: null })
        {
            throw new UnusableInputException("--from needs a network; the classical ridge filter has no weights.");
        }

        var (preparation, paper) = (ReadPreparation(call, from), call.Get(name) == RecipeName.Paper);
        var method = MethodList.Of(preparation);
        var basis = paper ? method.Training.PaperRecipe : method.Training.Recipe;
        var (chosen, part) = network.Read(call, method, from?.Card.Network ?? basis.Network, fixedByModel: from is not null);
        var recipe = Read(call, basis with { Network = chosen }, fineTuning: chosen.Equals(from?.Card.Network));
        var partBytes = part?.ToBytes();
        var request = new TrainingRequest(data.Read(call, recipe.Seed, paper, method.Training.PaperTakesLabelsAsComplete), [recipe])
        {
            Preparation = preparation,
            Start = from is not null ? new StartingWeights(from.Digest, IsBackbone: false, from.Card.TrainedOnSimulatedOnly)
                : partBytes is null ? null : new StartingWeights(Digests.OfBytes(partBytes), IsBackbone: true, SimulatedOnly: false),
            OnePass = call.Get(steps) is null,
            WholePictures = paper && call.Get(cropRows) is null && call.Get(cropColumns) is null,
        };
        request.Check();
        await (from is not null ? new ModelRegistry(store).AddAsync(from, call.Cancellation)
            : partBytes is null ? Task.CompletedTask : store.CreateAsync(StartingWeights.BackboneKey(request.Start!.Digest), partBytes, call.Cancellation));
        return request;
    }

    private static Option<T?> Setting<T>(string flag, string description, object usual)
        where T : struct => new(flag) { Description = $"{description} [default: {usual}]", HelpName = typeof(T) == typeof(int) ? "N" : "X" };

    private PreparationSettings ReadPreparation(Invocation call, Model? from)
    {
        var method = from is not null && call.Get(TaskFlag.Option) is null ? from.Card.Method : TaskFlag.Read(call);
        if (from is not null && method != from.Card.Method)
        {
            throw new UnusableInputException($"The model to begin with is for --task {from.Card.Method.Name}.");
        }

        var preparation = from?.Card.Preparation ?? method.Tracing.Preparation;
        return call.Get(filter) is not { } chosen ? preparation
            : method.Tracing.Filters.Contains(chosen) ? preparation with { Filter = chosen }
            : throw new UnusableInputException($"--task {method.Name} takes {(method.Tracing.Filters.Count == 0 ? "no --filter" : $"--filter {string.Join(" or ", method.Tracing.Filters)}")}.");
    }

    private Recipe Read(Invocation call, Recipe basis, bool fineTuning)
    {
        var kind = call.Get(optimiser) ?? basis.Optimiser;
        return basis with
        {
            Epochs = call.Get(epochs) ?? basis.Epochs,
            StepsPerEpoch = call.Get(steps) ?? 1,
            Batch = call.Get(batch) ?? basis.Batch,
            CropRows = call.Get(cropRows) ?? basis.CropRows,
            CropColumns = call.Get(cropColumns) ?? basis.CropColumns,
            Optimiser = kind,
            LearningRate = call.Get(learningRate) ?? (kind == basis.Optimiser ? basis.LearningRate : Recipe.UsualRate(kind)) * (fineTuning ? Recipe.FineTuningShare : 1),
            Schedule = call.Get(schedule) ?? basis.Schedule,
            Balance = call.Get(balance) ?? basis.Balance,
            SideWeight = call.Get(sideWeight) ?? basis.SideWeight,
            Seed = call.Get(seed) ?? basis.Seed,
        };
    }
}
