using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>The job that learns from a result's corrections. Its scores are the new model's and then the old one's, on corrected frames that it held out.</summary>
internal static class FineTuning
{
    public const int UsualEpochs = 3;

    private const double HeldOutShare = 0.25;

    /// <summary>Makes the request, and puts the model that made the result into the store.</summary>
    /// <param name="frames">None if they lie where they did.</param>
    public static async Task<TrainingRequest> PrepareAsync(ReceivedResult result, IReadOnlyList<string> frames, int epochs, IStore store, CancellationToken cancellation)
    {
        var (registry, inputs) = (new ModelRegistry(store), result.Inputs(frames).Select(Locations.Absolute).ToArray());
        var parent = await registry.ResolveAsync(result.ModelReference, cancellation);
        var request = Request(new LabelledFolder(inputs[0], result.Folder) { MoreFrames = inputs.Length > 1 ? inputs[1..] : null }.Addressable(), parent, epochs);
        await registry.AddAsync(parent, cancellation);
        return request;
    }

    /// <summary>Whether a job fine-tunes a model on this result's corrections, and compares the two.</summary>
    public static bool LearnsFrom(TrainingRequest request, string result) => request is { Recipes: [_], Models: [_] } && request.Data.Folder?.Labels == result;

    private static TrainingRequest Request(LabelledFolder folder, Model parent, int epochs)
    {
        var network = parent.Card.Network ?? throw new UnusableInputException($"{folder.Labels} was traced by the classical ridge filter, which has no weights to fine-tune. Run it with a network first.");
        var basis = parent.Card.Method.Training.Recipe;
        var data = new DataRequest { Folder = folder, TestShare = HeldOutShare, Augmentation = [Augmentation.Flip, Augmentation.Gain, Augmentation.Noise] };
        var request = new TrainingRequest(data, [basis with { Network = network, Epochs = epochs, StepsPerEpoch = 1, LearningRate = basis.LearningRate * Recipe.FineTuningShare }])
        {
            Preparation = parent.Card.Preparation,
            Start = new StartingWeights(parent.Digest, IsBackbone: false, parent.Card.TrainedOnSimulatedOnly),
            OnePass = true,
            Models = [parent.Digest],
        };
        request.Check();
        return request;
    }
}
