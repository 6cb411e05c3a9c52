using IcePipeline.Common;
using IcePipeline.Models;

namespace IcePipeline.Silo.Api.Models;

/// <summary>What a model's card gives no ground to expect of it.</summary>
internal static class ModelLimits
{
    private const int FewFrames = 10;

    public static IEnumerable<string> Of(ModelCard card)
    {
        yield return $"It finds {card.Method.Purpose}, and suits no other task.";
        if (card.Training is not { } training)
        {
            yield return card.Network is null
                ? "It is a fixed filter for bright lines, and has learnt nothing. It serves as a baseline."
                : "It was imported, so what it was trained on and how well it does are not known here.";
            yield break;
        }

        if (training.SimulatedOnly)
        {
            yield return "It has seen no real labels. Check its picks against the pictures, and correct and fine-tune it where they are wrong.";
        }

        yield return training.Validation switch
        {
            null => "No frames were kept out of its training, so it has no score and its threshold was not tuned.",
            _ when training.SimulatedOnly || training.SimulatedValidation => "Its score and threshold come from simulated frames, and say nothing of real echograms.",
            { Frames: < FewFrames and var frames } => $"Its score and threshold rest on only {Words.Count(frames, "frame")}.",
            _ => "Its score holds for frames like those that it was trained on. Another season, radar or kind of snow may do worse.",
        };
    }
}
