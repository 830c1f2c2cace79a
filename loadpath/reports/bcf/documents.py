"""The XML documents of a BCF archive, in version 2.1 or 3.0."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

from loadpath.model.base import Floats
from loadpath.model.results import ModelInfo
from loadpath.reports.bcf.camera import ASPECT, FIELD_OF_VIEW
from loadpath.reports.bcf.views import View

AUTHOR = "Loadpath"
DEFECT = "Model defect"  # the type of a topic that is for the modeller
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")


@dataclass(frozen=True)
class Shot:
    """A viewpoint with its snapshot. Version 2.1 prescribes the names of a topic's first."""

    guid: str
    first: bool

    @property
    def viewpoint(self) -> str:
        return "viewpoint.bcfv" if self.first else f"{self.guid}.bcfv"

    @property
    def snapshot(self) -> str:
        return "snapshot.png" if self.first else f"{self.guid}.png"


@dataclass(frozen=True)
class Issue:
    guid: str
    type: str
    status: str
    title: str
    priority: str
    labels: Sequence[str]
    description: str
    shots: Sequence[Shot]
    comments: Sequence[tuple[str, str, Shot | None]]  # guid, text, and the viewpoint that it is about


class Documents:
    def __init__(self, version: str, date: str, models: Sequence[ModelInfo]) -> None:
        self._version, self._date, self._models = version, date, models
        self._v3 = version == "3.0"

    def about(self, project_id: str, name: str, issues: Sequence[Issue]) -> dict[str, Element]:
        """The files at the top of the archive, by name."""
        version = Element("Version", VersionId=self._version)
        project = Element("ProjectInfo" if self._v3 else "ProjectExtension")
        _texts(SubElement(project, "Project", ProjectId=project_id), Name=name)
        choices = {
            ("TopicTypes", "TopicType"): ["Error", DEFECT, "Warning"],
            ("TopicStatuses", "TopicStatus"): ["Open", "Closed"],
            ("Priorities", "Priority"): ["Critical", "Major", "Normal", "Minor"],
            ("TopicLabels", "TopicLabel"): sorted({label for issue in issues for label in issue.labels}),
        }
        if self._v3:
            return {"bcf.version": version, "project.bcfp": project, "extensions.xml": _extensions(choices)}
        _texts(version, DetailedVersion=self._version)
        _texts(project, ExtensionSchema="extensions.xsd")
        return {"bcf.version": version, "project.bcfp": project, "extensions.xsd": _extension_schema(choices)}

    def markup(self, issue: Issue) -> Element:
        root = Element("Markup")
        if self._models:
            files = self._list(SubElement(root, "Header"), "Files")
            for model in self._models:
                project = {"IfcProject": model.project_id} if _IFC_GUID.fullmatch(model.project_id) else {}
                _texts(SubElement(files, "File", project), Filename=model.name)
        topic = SubElement(root, "Topic", Guid=issue.guid, TopicType=issue.type, TopicStatus=issue.status)
        _texts(topic, Title=issue.title, Priority=issue.priority)
        labels = self._list(topic, "Labels")
        for label in issue.labels:
            SubElement(labels, "Label" if self._v3 else "Labels").text = label
        _texts(topic, CreationDate=self._date, CreationAuthor=AUTHOR, ModifiedDate=self._date, ModifiedAuthor=AUTHOR)
        _texts(topic, Description=issue.description)
        comments = SubElement(topic, "Comments") if self._v3 else root
        for guid, text, about in issue.comments:
            comment = _texts(SubElement(comments, "Comment", Guid=guid), Date=self._date, Author=AUTHOR, Comment=text)
            if about:
                SubElement(comment, "Viewpoint", Guid=about.guid)
        shots = SubElement(topic, "Viewpoints") if self._v3 else root
        for index, shot in enumerate(issue.shots):
            entry = SubElement(shots, "ViewPoint" if self._v3 else "Viewpoints", Guid=shot.guid)
            _texts(entry, Viewpoint=shot.viewpoint, Snapshot=shot.snapshot, Index=str(index))
        return root

    def viewpoint(self, guid: str, view: View, origin: Floats, colours: dict[str, list[str]]) -> Element:
        """In metres and the model's own coordinates. `colours` lists the GlobalIds to select, by their colour."""
        root = Element("VisualizationInfo", Guid=guid)
        self._components(SubElement(root, "Components"), colours, view.isolates)
        camera = SubElement(root, "PerspectiveCamera")
        _point(camera, "CameraViewPoint", (view.camera.position + origin) / 1000)
        _point(camera, "CameraDirection", view.camera.direction)
        _point(camera, "CameraUpVector", view.camera.axes[1])
        _texts(camera, FieldOfView=f"{FIELD_OF_VIEW:g}", **({"AspectRatio": f"{ASPECT:.6f}"} if self._v3 else {}))
        planes = SubElement(root, "ClippingPlanes")
        section = (view.cutaway.section + origin) / 1000
        for side, sign in enumerate((-1.0, 1.0)):
            for axis in range(3):
                plane, location = SubElement(planes, "ClippingPlane"), section.mean(axis=0)
                location[axis] = section[side, axis]
                _point(plane, "Location", location)
                _point(plane, "Direction", [sign if at == axis else 0.0 for at in range(3)])  # towards what is cut away
        return root

    def _components(self, parent: Element, colours: dict[str, list[str]], isolate: bool) -> None:
        selected = [global_id for global_ids in colours.values() for global_id in global_ids]
        hints = Element(
            "ViewSetupHints", SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false"
        )
        if not self._v3:
            parent.append(hints)
        if selected:
            _elements(SubElement(parent, "Selection"), selected)
        isolate = isolate and bool(selected)
        visibility = SubElement(parent, "Visibility", DefaultVisibility="false" if isolate else "true")
        if self._v3:
            visibility.append(hints)
        if isolate:
            _elements(SubElement(visibility, "Exceptions"), selected)
        if selected:
            colouring = SubElement(parent, "Coloring")
            for colour, global_ids in colours.items():
                if global_ids:
                    _elements(self._list(SubElement(colouring, "Color", Color=colour), "Components"), global_ids)

    def _list(self, parent: Element, tag: str) -> Element:
        """Version 3.0 wraps lists in an element of their own."""
        return SubElement(parent, tag) if self._v3 else parent


def _elements(parent: Element, global_ids: Iterable[str]) -> None:
    for global_id in global_ids:
        if _IFC_GUID.fullmatch(global_id):
            SubElement(parent, "Component", IfcGuid=global_id)
        else:  # one malformed id would make a viewer refuse the archive
            _texts(SubElement(parent, "Component"), AuthoringToolId=global_id.strip() or "none")


def _texts(parent: Element, **children: str) -> Element:
    for tag, text in children.items():
        SubElement(parent, tag).text = text
    return parent


def _point(parent: Element, tag: str, point: Iterable[float]) -> None:
    _texts(SubElement(parent, tag), **{axis: f"{value + 0.0:.6f}" for axis, value in zip("XYZ", point, strict=True)})


def _extensions(choices: dict[tuple[str, str], list[str]]) -> Element:
    root = Element("Extensions")
    for (plural, singular), values in choices.items():
        group = SubElement(root, plural)
        for value in values:
            SubElement(group, singular).text = value
    return root


def _extension_schema(choices: dict[tuple[str, str], list[str]]) -> Element:
    root = Element("schema", xmlns="http://www.w3.org/2001/XMLSchema")
    redefined = SubElement(root, "redefine", schemaLocation="markup.xsd")
    for (_, name), values in choices.items():
        restriction = SubElement(SubElement(redefined, "simpleType", name=name), "restriction", base=name)
        for value in values:
            SubElement(restriction, "enumeration", value=value)
    return root
