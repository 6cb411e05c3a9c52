using System.Text;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Client.Training;

internal static class CurveFiles
{
    /// <summary>Writes <c>.json</c> and <c>.png</c> after the path.</summary>
    public static void Write(string path, FitProgress fit)
    {
        AtomicFile.Write($"{path}.json", Encoding.UTF8.GetBytes(Json.Text(fit.Curves)));
        AtomicFile.Write($"{path}.png", stream => TrainingPicture.Write(stream, fit.Recipe, fit.Curves));
    }
}
