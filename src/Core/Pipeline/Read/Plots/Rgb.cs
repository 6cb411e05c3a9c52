namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>Arithmetic on colours held as 0xRRGGBB.</summary>
internal static class Rgb
{
    public static (int Red, int Green, int Blue) Split(int colour) => ((colour >> 16) & 255, (colour >> 8) & 255, colour & 255);

    public static float Distance(int a, int b)
    {
        var (red, green, blue) = (((a >> 16) & 255) - ((b >> 16) & 255), ((a >> 8) & 255) - ((b >> 8) & 255), (a & 255) - (b & 255));
        return MathF.Sqrt(red * red + green * green + blue * blue);
    }

    public static int Brightest(int colour) => Math.Max((colour >> 16) & 255, Math.Max((colour >> 8) & 255, colour & 255));

    /// <summary>How far the colour is from grey: its brightest channel less its darkest.</summary>
    public static int Chroma(int colour) => Brightest(colour) + Brightest(~colour) - 255;
}
