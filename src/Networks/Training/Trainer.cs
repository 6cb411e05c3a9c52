using System.Globalization;
using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Segmenters;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Training;
using static TorchSharp.torch;

namespace IcePipeline.Networks.Training;

/// <summary>A network in training, a step at a time. Use it from one thread.</summary>
internal sealed class Trainer(Recipe recipe, ILearner learner) : IDisposable
{
    private const int CheckpointFormat = 1;

    private readonly Optimiser _optimiser = new(recipe.Optimiser, learner.Parameters);

    public Trainer(Recipe recipe, IReadOnlyDictionary<string, Weight> weights, string deviceName)
        : this(recipe, Learner(recipe, weights, deviceName))
    {
    }

    public int StepsDone { get; private set; }

    /// <summary>How many of a batch's crops are run together. It halves whenever the device runs out of memory.</summary>
    public int CropsAtOnce { get; private set; } = recipe.Batch;

    public IDetector Detector => learner.Detector;

    public static ILearner Learner(Recipe recipe, IReadOnlyDictionary<string, Weight> weights, string deviceName) => recipe.Network is SegmenterSpec segmenter
        ? new SegmenterLearner(new Segmenter(segmenter, weights, device(deviceName), trainable: true), recipe)
        : new EdgeLearner(new EdgeNetwork((NetworkSpec)recipe.Network, weights, device(deviceName), trainable: true), recipe);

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
        var loss = FindGradients(Batch.Draw(examples, recipe, StepsDone));
        if (!double.IsFinite(loss))
        {
            throw new UnusableInputException($"Training diverged at step {StepsDone + 1}: the loss is {loss}. Try a lower --learning-rate.");
        }

        nn.utils.clip_grad_norm_(learner.Parameters.Values, max_norm: 2);
        var (rate, momentum) = recipe.Schedule.At(StepsDone, recipe.TotalSteps());
        _optimiser.Step(StepsDone + 1, recipe.LearningRate * rate, momentum);
        StepsDone++;
        return loss;
    }

    public Dictionary<string, Weight> Weights() => learner.Export();

    /// <summary>The weights, the optimiser's state and the step: all that the next step depends on.</summary>
    public byte[] Checkpoint() => new Safetensors(
        Weights().Concat(_optimiser.Export()).ToDictionary(),
        new Dictionary<string, string> { ["format_version"] = $"{CheckpointFormat}", ["steps"] = $"{StepsDone}" }).ToBytes();

    public void Dispose()
    {
        _optimiser.Dispose();
        learner.Dispose();
    }

    private double FindGradients(Batch batch)
    {
        try
        {
            var sum = 0.0;
            for (var first = 0; first < recipe.Batch; first += CropsAtOnce)
            {
                using var scope = NewDisposeScope();
                var loss = learner.Loss(batch, first, Math.Min(CropsAtOnce, recipe.Batch - first));
                loss.backward();
                sum += loss.item<float>();
            }

            return sum;
        }
        catch (ExternalException fault) when (Devices.IsOutOfMemory(fault.Message))
        {
            CropsAtOnce = CropsAtOnce > 1 ? (CropsAtOnce + 1) / 2 : throw new UnusableInputException(
                $"The device has no room to train on even one crop of {recipe.CropRows} x {recipe.CropColumns}. Lower --crop-rows, --crop-columns or --width.", fault);
            foreach (var parameter in learner.Parameters.Values)
            {
                parameter.grad?.zero_();
            }

            return FindGradients(batch);
        }
    }
}
