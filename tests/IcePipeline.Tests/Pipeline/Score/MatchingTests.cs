using System.Text.Json;
using IcePipeline.Pipeline.Score;

namespace IcePipeline.Tests.Pipeline.Score;

public sealed class MatchingTests
{
    private const int Side = 7;

    [Fact]
    public void Both_matchers_agree_with_brute_force()
    {
        var random = new Random(1);
        int[] Scatter() => [.. Enumerable.Range(0, Side * Side).OrderBy(_ => random.Next()).Take(random.Next(8)).Order()];
        for (var trial = 0; trial < 300; trial++)
        {
            var (predicted, truth, tolerance) = (Scatter(), Scatter(), 0.5 + 3 * random.NextDouble());
            var near = new Neighbourhoods(new EdgePixels(Side, Side, predicted, new float[predicted.Length]), truth, tolerance);

            // One matcher sees several subsets in turn, as it does thresholds.
            var largest = new LargestMatching(near);
            for (var round = 0; round < 4; round++)
            {
                var members = Enumerable.Range(0, predicted.Length).Where(_ => random.Next(4) > 0).ToList();
                var best = BruteForce([.. members.Select(member => predicted[member])], truth, tolerance);
                double[] Distances(int[] partners)
                {
                    var pairs = partners.Index().Where(pair => pair.Item >= 0).ToArray();
                    Assert.Subset(members.ToHashSet(), pairs.Select(pair => pair.Item).ToHashSet());
                    Assert.Distinct(pairs.Select(pair => pair.Item));
                    return [.. pairs.Select(pair => Distance(predicted[pair.Item], truth[pair.Index]))];
                }

                var (any, closest) = (Distances(largest.Match(members)), Distances(ClosestMatching.Match(near, members)));
                Assert.Equal((best.Pairs, best.Pairs), (any.Length, closest.Length));
                Assert.All(any, distance => Assert.InRange(distance, 0, tolerance));
                Assert.Equal(best.Distance, closest.Sum(), 0.01);
            }
        }
    }

    [Fact]
    public void Thinning_agrees_with_scikit_image()
    {
        static int[] Pixels(string[] rows) => [.. string.Concat(rows).Index().Where(pixel => pixel.Item == '#').Select(pixel => pixel.Index)];
        var cases = JsonSerializer.Deserialize<Dictionary<string, string[]>[]>(File.ReadAllBytes(Repository.Fixture("scoring", "thinning.json")))!;

        Assert.All(cases, entry =>
        {
            var pixels = Pixels(entry["shape"]);
            var members = Enumerable.Range(0, pixels.Length).ToList();
            var (thinner, random) = (new Thinner(entry["shape"].Length, entry["shape"][0].Length, pixels), new Random(1));

            // Thinning along the way must leave no mark on the end.
            foreach (var member in members.OrderBy(_ => random.Next()))
            {
                thinner.Add(member);
                thinner.Surplus();
            }

            Assert.Equal(Pixels(entry["thinned"]), members.Except(thinner.Surplus()).Select(member => pixels[member]));
        });
    }

    private static double Distance(int a, int b) => double.Hypot(a / Side - b / Side, a % Side - b % Side);

    private static (int Pairs, double Distance) BruteForce(int[] predicted, int[] truth, double tolerance) => predicted.Length == 0 ? (0, 0)
        : truth.Where(partner => Distance(predicted[0], partner) <= tolerance)
            .Select(partner =>
            {
                var rest = BruteForce(predicted[1..], [.. truth.Where(other => other != partner)], tolerance);
                return (Pairs: rest.Pairs + 1, Distance: rest.Distance + Distance(predicted[0], partner));
            })
            .Append(BruteForce(predicted[1..], truth, tolerance))
            .MinBy(outcome => (-outcome.Pairs, outcome.Distance));
}
