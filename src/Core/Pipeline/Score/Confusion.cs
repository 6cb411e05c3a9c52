using System.Globalization;

namespace IcePipeline.Pipeline.Score;

/// <summary>How many pixels of each true class were given each class. Means are over the classes that occur on either side.</summary>
internal sealed class Confusion
{
    private const string Prefix = "pixels";

    private readonly Dictionary<(int Truth, int Predicted), double> _pixels = [];

    public double Total => _pixels.Values.Sum();

    /// <summary>Overall accuracy: the share of pixels that are right.</summary>
    public double Accuracy => Classes.Sum(Right) / Total;

    /// <summary>The mean over classes of the accuracy of that class against the rest (eq. 2 of the segmentation paper).</summary>
    public double ClassAccuracy => Classes.Average(each => 1 - (True(each) + Predicted(each) - 2 * Right(each)) / Total);

    public double MeanIou => Classes.Average(each => Right(each) / (True(each) + Predicted(each) - Right(each)));

    /// <summary>Cohen's; NaN where there is only one class.</summary>
    public double Kappa
    {
        get
        {
            var chance = Classes.Sum(each => True(each) / Total * (Predicted(each) / Total));
            return (Accuracy - chance) / (1 - chance);
        }
    }

    private IEnumerable<int> Classes => _pixels.Keys.SelectMany(cell => new[] { cell.Truth, cell.Predicted }).Distinct().Order();

    public static Confusion From(Tally tally)
    {
        var confusion = new Confusion();
        foreach (var (name, pixels) in tally)
        {
            if (name.Split(' ') is [Prefix, var truth, var predicted])
            {
                confusion.Add(int.Parse(truth, CultureInfo.InvariantCulture), int.Parse(predicted, CultureInfo.InvariantCulture), pixels);
            }
        }

        return confusion;
    }

    public void Add(int truth, int predicted, double pixels = 1) => _pixels[(truth, predicted)] = _pixels.GetValueOrDefault((truth, predicted)) + pixels;

    public void AddTo(Tally tally)
    {
        foreach (var ((truth, predicted), pixels) in _pixels)
        {
            tally.Increase(FormattableString.Invariant($"{Prefix} {truth} {predicted}"), pixels);
        }
    }

    private double Right(int each) => _pixels.GetValueOrDefault((each, each));

    private double True(int each) => _pixels.Where(cell => cell.Key.Truth == each).Sum(cell => cell.Value);

    private double Predicted(int each) => _pixels.Where(cell => cell.Key.Predicted == each).Sum(cell => cell.Value);
}
