using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>The job that learns from a result's corrections. Its scores are the new model's and then the old one's, on corrected frames that it held out.</summary>
internal static class FineTuning
{
    public const int UsualEpochs = 3;

    private const double HeldOutShare = 0.25;

    /// <param name="frames">Where the result's frames lie.</param>
    /// <param name="parent">The model that made the result. It must be in the store.</param>
    public static TrainingRequest Request(string frames, string result, Model parent, int epochs = UsualEpochs)
    {
        var network = parent.Card.Network ?? throw new UnusableInputException($"{result} was traced by the classical ridge filter, which has no weights to fine-tune. Run it with a network first.");
        var basis = parent.Card.Method.Training.Recipe;
        var data = new DataRequest { Folder = new(frames, result), TestShare = HeldOutShare, Augmentation = [Augmentation.Flip, Augmentation.Gain, Augmentation.Noise] };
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
