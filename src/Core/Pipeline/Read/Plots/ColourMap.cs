using System.Numerics;

namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>A scale of colours, used backwards: from a colour to its level, 0 to 255.</summary>
internal sealed class ColourMap
{
    private const int Steps = 511;

    private readonly Vector3[] scale;

    /// <param name="colours">Evenly spaced, from the lowest value to the highest.</param>
    public ColourMap(string name, int[] colours)
    {
        Name = name;
        scale = [.. Enumerable.Range(0, Steps).Select(step => step * (colours.Length - 1f) / (Steps - 1))
            .Select(at => Vector3.Lerp(ToVector(colours[(int)at]), ToVector(colours[Math.Min((int)at + 1, colours.Length - 1)]), at % 1))];
    }

    /// <summary>Sampled from Matplotlib, with MATLAB's jet. Most other maps rise or fall steadily in luminance, and need no table.</summary>
    public static IReadOnlyList<ColourMap> Known { get; } =
    [
        Parse("jet", "000080 0000a4 0000c8 0000ed 0000ff 0020ff 0040ff 0060ff 0080ff 00a0ff 00c0ff 00e0fb 16ffe1 30ffc7 49ffad 63ff94 7dff7a 97ff60 b1ff46 caff2c e4ff13 feed00 ffd000 ffb200 ff9400 ff7700 ff5900 ff3b00 ff1e00 e80000 c40000 9f0000 800000"),
        Parse("turbo", "30123b 4040a2 466be3 4294ff 28bceb 18ddc2 32f298 6dfe62 a4fc3c cdec34 eecf3a fdac34 fb7e21 eb500e d02f05 a91601 7a0403"),
        Parse("rainbow", "8000ff 6032fe 4062fa 208ef4 00b5eb 20d5e1 40ecd4 60fac5 80ffb4 a0faa1 c0eb8d e0d377 ffb360 ff8c49 ff5f30 ff2f18 ff0000"),
        Parse("viridis", "440154 48186a 472d7b 424086 3b528b 33638d 2c728e 26828e 21918c 1fa088 28ae80 3fbc73 5ec962 84d44b addc30 d8e219 fde725"),
        Parse("jet", "000080 0000ff 0080ff 00ffff 80ff80 ffff00 ff8000 ff0000 800000"),
    ];

    public string Name { get; }

    /// <summary>The level of the nearest colour on the scale, and how far off that is.</summary>
    public (float Level, float Distance) Invert(int colour)
    {
        var (target, least, first, last) = (ToVector(colour), float.MaxValue, 0, 0);
        for (var step = 0; step < scale.Length; step++)
        {
            var distance = Vector3.DistanceSquared(scale[step], target);
            (first, last) = distance < least ? (step, step) : distance == least && last == step - 1 ? (first, step) : (first, last);
            least = Math.Min(least, distance);
        }

        return ((first + last) * 127.5f / (Steps - 1), MathF.Sqrt(least));
    }

    private static ColourMap Parse(string name, string colours) => new($"the {name} colour map", Array.ConvertAll(colours.Split(' '), hex => Convert.ToInt32(hex, 16)));

    private static Vector3 ToVector(int colour)
    {
        var (red, green, blue) = Rgb.Split(colour);
        return new Vector3(red, green, blue);
    }
}
