using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Tests.Pipeline.Score;

public sealed class ConfusionTests
{
    [Fact]
    public void Stored_tallies_of_two_frames_give_scikit_learns_figures_for_the_whole()
    {
        int[] truth = [0, 0, 0, 1, 1, 2, 2, 2, 2, 3, 0, 1], predicted = [0, 0, 1, 1, 1, 2, 2, 0, 4, 2, 0, 2];
        var tallies = truth.Zip(predicted).Chunk(6).Select(frame =>
        {
            var (confusion, tally) = (new Confusion(), new Tally());
            Array.ForEach(frame, pixel => confusion.Add(pixel.First, pixel.Second));
            confusion.AddTo(tally);
            return JsonSerializer.Deserialize<Tally>(JsonSerializer.Serialize(tally, Json.Compact), Json.Compact)!;
        });

        var whole = Confusion.From(Tally.Sum(tallies));

        // accuracy_score, cohen_kappa_score, jaccard_score(average="macro"), and the mean accuracy of multilabel_confusion_matrix.
        Assert.Equal([0.583333333, 0.417475728, 0.286666667, 0.833333333], [whole.Accuracy, whole.Kappa, whole.MeanIou, whole.ClassAccuracy], (a, b) => Math.Abs(a - b) < 1e-8);
    }
}
