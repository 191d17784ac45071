"""A microstrip layout to scale, as SVG and in TikZ."""

from collections.abc import Iterator

from symfilter.designer.hardware import Microstrip

Box = tuple[str, float, float, float, float]  # name, left, top, length, width; in millimetres


def _boxes(microstrip: Microstrip) -> Iterator[Box]:
    """Lengths run between the centre lines of the junctions."""
    x = 0.0
    for line in microstrip.final:
        if line.role == "stub":
            yield line.name, x - line.width / 2, 0, line.width, line.length
            continue
        length = line.length or line.wavelength / 25  # a port's length does not matter
        yield "" if line.role == "port" else line.name, x, -line.width / 2, length, line.width
        x += length


def layout_svg(microstrip: Microstrip) -> str:
    boxes = list(_boxes(microstrip))
    length = max(x + w for _, x, _, w, _ in boxes)
    font = length / 45
    top, bottom = (
        min(y for _, _, y, _, _ in boxes) - 2 * font,
        max(y + h for _, _, y, _, h in boxes) + 4 * font,
    )
    shapes = []
    for name, x, y, w, h in boxes:
        stub = name.startswith("S")
        shapes.append(
            f'<rect x="{x:.5f}" y="{y:.5f}" width="{w:.5f}" height="{h:.5f}" fill="#b87333"/>'
        )
        shapes += [f'<circle cx="{x + w / 2:.5f}" cy="{h:.5f}" r="{w / 3:.5f}"/>'] * stub  # the via
        shapes.append(
            f'<text x="{x + w / 2:.3f}" '
            f'y="{h + 1.5 * font if stub else y - font / 2:.3f}">{name}</text>'
        )
    scale = f"{length:.4g} mm long, to scale; approximate"
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" '
            f'width="{length:.5f}mm" height="{bottom - top:.5f}mm" '
            f'viewBox="0 {top:.5f} {length:.5f} {bottom - top:.5f}" font-size="{font:.3f}" '
            'font-family="sans-serif" text-anchor="middle">',
            *shapes,
            f'<text x="{length / 2:.3f}" y="{bottom - font / 2:.3f}">{scale}</text>',
            "</svg>\n",
        ]
    )


def layout_pictures(microstrip: Microstrip) -> list[str]:
    boxes = list(_boxes(microstrip))
    scale = 11 / max(x + w for _, x, _, w, _ in boxes)
    commands = []
    for name, *sizes in boxes:
        x, y, w, h = (size * scale for size in sizes)
        commands.append(rf"\fill[black!55] ({x:.3f},{-y:.3f}) rectangle ++({w:.3f},{-h:.3f});")
        side, level = ("below", -h) if name.startswith("S") else ("above", -y)
        commands.append(rf"\node[{side}] at ({x + w / 2:.3f},{level:.3f}) {{\scriptsize {name}}};")
    return ["\n".join([r"\begin{tikzpicture}", *commands, r"\end{tikzpicture}"])]
