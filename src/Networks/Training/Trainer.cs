using System.Globalization;
using IcePipeline.Imaging;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Training;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

/// <summary>A network in training, a step at a time. Use it from one thread.</summary>
internal sealed class Trainer : IDisposable
{
    private const int CheckpointFormat = 1;
    private const int WarmUpSteps = 100;
    private const double DecayShare = 0.7;

    private readonly Recipe _recipe;
    private readonly EdgeNetwork _network;
    private readonly NetworkDetector _detector;
    private readonly Optimiser _optimiser;

    public Trainer(Recipe recipe, IReadOnlyDictionary<string, Weight> weights, string deviceName)
    {
        _recipe = recipe;
        _network = new EdgeNetwork(recipe.Network, weights, device(deviceName), trainable: true);
        _detector = new NetworkDetector(_network);
        _optimiser = new Optimiser(recipe.Optimiser, _network.Parameters);
    }

    public int StepsDone { get; private set; }

    public static Trainer Resume(Recipe recipe, byte[] checkpoint, string deviceName)
    {
        var saved = Safetensors.Read("the checkpoint", checkpoint);
        if (int.Parse(saved.Metadata["format_version"], CultureInfo.InvariantCulture) > CheckpointFormat)
        {
            throw new UnusableInputException("The checkpoint was written by a newer icepipe; use that to go on.");
        }

        var trainer = new Trainer(recipe, saved.Weights, deviceName) { StepsDone = int.Parse(saved.Metadata["steps"], CultureInfo.InvariantCulture) };
        trainer._optimiser.Restore(saved.Weights);
        return trainer;
    }

    /// <summary>Learns from one batch, and gives its loss.</summary>
    public double Step(IReadOnlyList<Example> examples)
    {
        using var scope = NewDisposeScope();
        var batch = Batch.Draw(examples, _recipe, StepsDone);
        Tensor OnDevice(float[] values) => tensor(values, [_recipe.Batch, 1, _recipe.CropRows, _recipe.CropColumns]).to(_network.Device);

        var loss = BalancedLoss.Of(_network.Forward(OnDevice(batch.Pictures)), OnDevice(batch.Layer), OnDevice(batch.Background), _recipe.Balance, _recipe.SideWeight);
        double value = loss.item<float>();
        if (!double.IsFinite(value))
        {
            throw new UnusableInputException($"Training diverged at step {StepsDone + 1}: the loss is {value}. Try a lower --learning-rate.");
        }

        loss.backward();
        nn.utils.clip_grad_norm_(_network.Parameters.Values, max_norm: 2);
        _optimiser.Step(StepsDone + 1, _recipe.LearningRate * Schedule(StepsDone));
        StepsDone++;
        return value;
    }

    public Grid Detect(Grid picture) => _detector.Detect(picture);

    public Dictionary<string, Weight> Weights() => _network.Export();

    /// <summary>The weights, the optimiser's state and the step: all that the next step depends on.</summary>
    public byte[] Checkpoint() => new Safetensors(
        Weights().Concat(_optimiser.Export()).ToDictionary(),
        new Dictionary<string, string> { ["format_version"] = $"{CheckpointFormat}", ["steps"] = $"{StepsDone}" }).ToBytes();

    public void Dispose()
    {
        _optimiser.Dispose();
        _detector.Dispose();
        _network.Dispose();
    }

    private double Schedule(int step)
    {
        double steps = _recipe.Epochs * _recipe.StepsPerEpoch;
        return Math.Min(1, (step + 1) / Math.Min(WarmUpSteps, 0.1 * steps)) * Math.Min(1, (steps - step) / (DecayShare * steps));
    }
}
