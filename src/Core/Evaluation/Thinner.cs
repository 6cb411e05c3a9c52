namespace IcePipeline.Evaluation;

/// <summary>Thins shapes to lines one pixel wide by Guo and Hall's rules (1989), as MATLAB's bwmorph and so the benchmark do.</summary>
internal sealed class Thinner(int rows, int columns)
{
    // For each of the 256 neighbourhoods, whether the first and the second half of a round remove its centre.
    private static readonly bool[][] Removes = [Rules(turn: 0), Rules(turn: 4)];

    // One empty pixel all round saves testing for the edge.
    private readonly byte[] _canvas = new byte[(rows + 2) * (columns + 2)];

    /// <summary>Drops from <paramref name="members"/>, which index <paramref name="pixels"/>, those that thinning removes.</summary>
    public void Thin(int[] pixels, List<int> members)
    {
        var stride = columns + 2;
        int Place(int member) => pixels[member] + 2 * (pixels[member] / columns) + stride + 1;
        var (canvas, places, doomed) = (_canvas, members.ConvertAll(Place), new List<int>());
        places.ForEach(at => canvas[at] = 1);
        for (int half = 0, idle = 0; idle < 2; half ^= 1)
        {
            var removes = Removes[half];
            doomed.Clear();
            foreach (var at in places)
            {
                if (canvas[at] != 0 && removes[canvas[at + 1] | canvas[at - stride + 1] << 1 | canvas[at - stride] << 2 | canvas[at - stride - 1] << 3
                    | canvas[at - 1] << 4 | canvas[at + stride - 1] << 5 | canvas[at + stride] << 6 | canvas[at + stride + 1] << 7])
                {
                    doomed.Add(at);
                }
            }

            doomed.ForEach(at => canvas[at] = 0);
            idle = doomed.Count == 0 ? idle + 1 : 0;
        }

        members.RemoveAll(member => canvas[Place(member)] == 0);
        places.ForEach(at => canvas[at] = 0);
    }

    /// <summary>Neighbours are numbered anticlockwise from the east.</summary>
    private static bool[] Rules(int turn) => [.. Enumerable.Range(0, 256).Select(neighbours =>
    {
        bool Has(int index) => (neighbours >> (index % 8) & 1) == 1;
        int Count(Func<int, bool> holds) => Enumerable.Range(0, 4).Count(side => holds(2 * side));
        var crossings = Count(i => !Has(i) && (Has(i + 1) || Has(i + 2)));
        var pairs = Math.Min(Count(i => Has(i) || Has(i + 1)), Count(i => Has(i + 1) || Has(i + 2)));
        return crossings == 1 && pairs is 2 or 3 && !((Has(turn + 1) || Has(turn + 2) || !Has(turn + 7)) && Has(turn));
    })];
}
