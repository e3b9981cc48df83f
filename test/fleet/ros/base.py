"""A base on rospy, so that our node meets ROS's own client. It has no watchdog: it obeys its last command for ever.

Its odom starts at the pose in its arguments. A line on standard input sets how odom behaves: fresh, silent or stale.
It prints its state as JSON at every tick. Its wheels pause a few ticks after each command, so that a busy machine
which holds up our node does not send the base off course.
"""
import json
import math
import sys
import threading
import time

import rospy
from genpy.dynamic import generate_dynamic

# Debian's ready-made Python classes would bring in the C++ headers.
PARTS = ["/usr/share/std_msgs/msg/Header.msg"] + [
    f"/usr/share/geometry_msgs/msg/{name}.msg"
    for name in ["Point", "Quaternion", "Vector3", "Pose", "Twist", "PoseWithCovariance", "TwistWithCovariance"]
]
text = open("/usr/share/nav_msgs/msg/Odometry.msg").read()
for path in PARTS:
    package, _, file = path.split("/")[-3:]
    text += f"\n{'=' * 80}\nMSG: {package}/{file[:-4]}\n{open(path).read()}"
types = generate_dynamic("nav_msgs/Odometry", text)

x, y, yaw = map(float, sys.argv[1:4])
state = {"mode": "fresh", "linear": 0, "angular": 0}
TICK = 0.03
TICKS_PER_COMMAND = 5
ticks_left = 0


def obey(twist):
    global ticks_left
    state.update(linear=twist.linear.x, angular=twist.angular.z)
    ticks_left = TICKS_PER_COMMAND


def read_modes():
    for line in sys.stdin:
        state["mode"] = line.strip()


rospy.init_node("base", disable_rosout=True)
odom = rospy.Publisher("/r7/wheels/odom", types["nav_msgs/Odometry"], queue_size=1)
rospy.Subscriber("/r7/cmd_vel", types["geometry_msgs/Twist"], obey)
threading.Thread(target=read_modes, daemon=True).start()

while not rospy.is_shutdown():
    time.sleep(TICK)
    now = dict(state)
    if ticks_left > 0:
        ticks_left -= 1
        yaw += now["angular"] * TICK
        x += now["linear"] * math.cos(yaw) * TICK
        y += now["linear"] * math.sin(yaw) * TICK
    message = types["nav_msgs/Odometry"]()
    message.header.stamp = rospy.Time.now() - rospy.Duration(60 if now["mode"] == "stale" else 0)
    pose, twist = message.pose.pose, message.twist.twist
    pose.position.x, pose.position.y = x, y
    pose.orientation.z, pose.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
    twist.linear.x, twist.angular.z = now["linear"], now["angular"]
    message.pose.covariance = message.twist.covariance = [0.1] * 36
    if now["mode"] != "silent":
        odom.publish(message)
    print(json.dumps({**now, "x": x, "y": y}), flush=True)
