using HazardMeta.Data;

namespace HazardMeta.IO.Settings;

/// <summary>Reads the values of options, the same in every locale.</summary>
internal static class SettingText
{
    public static double Real(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException($"'{text}' is not a number. Write decimals with a point, as in 0.5.");

    public static T Whole<T>(string text)
        where T : struct, System.Numerics.IBinaryInteger<T> =>
        T.TryParse(text, NumberStyles.Integer | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new InputException($"'{text}' is not a whole number within the limits. Write it in digits alone, as in 5000.");

    public static bool Flag(string text) =>
        bool.TryParse(text, out bool value) ? value : throw new InputException($"'{text}' is neither true nor false.");
}
