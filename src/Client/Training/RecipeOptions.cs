using System.CommandLine;
using IcePipeline.Client.Commands;
using IcePipeline.Models;
using IcePipeline.Storage;
using IcePipeline.Training;
using IcePipeline.Training.Jobs;

namespace IcePipeline.Client.Training;

internal enum RecipeName
{
    Default,
    Paper,
}

/// <summary>The flags that <c>train</c> and <c>study</c> share. Each overrides the named recipe.</summary>
internal sealed class RecipeOptions
{
    private const double FineTuningShare = 0.25;

    private static readonly Recipe Defaults = new();

    private readonly DataOptions data = new();
    private readonly Option<RecipeName?> name = Options.Choice<RecipeName>("--recipe", "The settings to start from. 'paper' is full width, whole pictures, SGD, balance 1.1 and side weight 1.");
    private readonly Option<Backbone?> backbone = Options.Choice<Backbone>("--backbone", "The trunk. [default: vgg16]");
    private readonly Option<double?> width = Setting<double>("--width", "The share of VGG's channels; 1 is the papers' size.", Defaults.Network.Width);
    private readonly Option<string?> backboneWeights = new("--backbone-weights") { Description = "Begin the trunk with a VGG-13 or VGG-16 state dict, such as ImageNet's. It sets --backbone and --width.", HelpName = "FILE" };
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

    public void AddTo(Command command)
    {
        data.AddTo(command);
        Array.ForEach<Option>([name, backbone, width, backboneWeights, epochs, steps, batch, cropRows, cropColumns, optimiser, learningRate, balance, sideWeight, seed], command.Add);
    }

    /// <summary>A checked request for one network. The weights that it begins with are put in the store.</summary>
    /// <param name="shape">Applies the command's own flags to the network.</param>
    public async Task<TrainingRequest> ReadAsync(Invocation call, IStore store, Func<NetworkSpec, NetworkSpec> shape, Model? from = null)
    {
        if (from is not null && (from.Card.Network is null || call.Get(backboneWeights) is not null))
        {
            throw new UnusableInputException(from.Card.Network is null ? "--from needs a network; the classical ridge filter has no weights." : "Give --from or --backbone-weights, not both.");
        }

        var paper = call.Get(name) == RecipeName.Paper;
        var basis = paper ? Recipe.Paper : Defaults;
        var trunk = call.Get(backboneWeights) is { } file ? ModelImport.ReadBackbone(file, ModelRegistry.ReadFile(file)) : null;
        var given = from?.Card.Network ?? (trunk is null ? basis.Network : basis.Network with { Backbone = trunk.Backbone, Width = trunk.Width });
        var network = shape(given with { Backbone = call.Get(backbone) ?? given.Backbone, Width = call.Get(width) ?? given.Width });
        if (from is not null ? network != given : trunk is not null && network.Trunk() != given.Trunk())
        {
            throw new UnusableInputException($"The weights to begin with are those of {(from is null ? given.Trunk() : $"{given}, with {given.Sides} sides")}. Leave out the flags that ask for another network.");
        }

        var recipe = Read(call, basis with { Network = network }, fineTuning: from is not null);
        var trunkBytes = trunk?.Trunk.ToBytes();
        var request = new TrainingRequest(data.Read(call, recipe.Seed, paper), [recipe])
        {
            Preparation = from?.Card.Preparation ?? new(),
            Start = from is not null ? new StartingWeights(from.Digest, IsBackbone: false, from.Card.TrainedOnSimulatedOnly)
                : trunkBytes is null ? null : new StartingWeights(Digests.OfBytes(trunkBytes), IsBackbone: true, SimulatedOnly: false),
            OnePass = call.Get(steps) is null,
            WholePictures = paper && call.Get(cropRows) is null && call.Get(cropColumns) is null,
        };
        request.Check();
        await (from is not null ? new ModelRegistry(store).AddAsync(from, call.Cancellation)
            : trunkBytes is null ? Task.CompletedTask : store.CreateAsync(StartingWeights.BackboneKey(request.Start!.Digest), trunkBytes, call.Cancellation));
        return request;
    }

    private static Option<T?> Setting<T>(string flag, string description, object usual)
        where T : struct => new(flag) { Description = $"{description} [default: {usual}]", HelpName = typeof(T) == typeof(int) ? "N" : "X" };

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
            LearningRate = call.Get(learningRate) ?? Recipe.UsualRate(kind) * (fineTuning ? FineTuningShare : 1),
            Balance = call.Get(balance) ?? basis.Balance,
            SideWeight = call.Get(sideWeight) ?? basis.SideWeight,
            Seed = call.Get(seed) ?? basis.Seed,
        };
    }
}
